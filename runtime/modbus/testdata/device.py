"""A Modbus TCP device on pymodbus, on a free loopback port.

It prints its URL, and ends when its standard input does.
"""
import asyncio
import os
import sys
import threading
from unittest.mock import Mock

# pymodbus imports these for serial lines, and Debian's package only recommends them.
sys.modules["serial"] = sys.modules["serial_asyncio"] = Mock()

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server.async_io import ModbusTcpServer


async def main():
    unit = ModbusSlaveContext(
        di=ModbusSequentialDataBlock(0, [1, 0, 0, 0, 0, 0, 0, 0, 0, 1]),
        co=ModbusSequentialDataBlock(0, [0, 1, 0]),
        ir=ModbusSequentialDataBlock(0, [0xFFFE, 0x0001, 0x0002, 0x41AC, 0x0000]),  # the last two are 21.5
        hr=ModbusSparseDataBlock({0: 0x8001, 5: 0}),
        zero_mode=True,
    )
    server = ModbusTcpServer(ModbusServerContext(slaves={7: unit}, single=False), address=("127.0.0.1", 0))
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print(f"ready modbus://127.0.0.1:{server.server.sockets[0].getsockname()[1]}/7", flush=True)
    await serving


threading.Thread(target=lambda: (sys.stdin.read(), os._exit(0))).start()
asyncio.run(main())
