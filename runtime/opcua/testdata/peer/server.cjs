// A small PLC on node-opcua, on a free loopback port. Its lamp follows its
// button, which it presses and releases itself. It prints its URL and the path
// of its certificate, and ends when its standard input does.
// Usage: node server.cjs FOLDER
const ua = require("node-opcua");

const { DataType } = ua;

async function main() {
  const store = (name) => new ua.OPCUACertificateManager({ rootFolder: `${process.argv[2]}/${name}`, automaticallyAcceptUnknownCertificate: true });
  const server = new ua.OPCUAServer({
    port: 0,
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    serverCertificateManager: store("server"),
    userCertificateManager: store("users"),
    securityPolicies: [ua.SecurityPolicy.None, ua.SecurityPolicy.Basic256Sha256],
    userManager: { isValidUser: (user, password) => user === "ada" && password === "sesame" },
    serverCapabilities: { operationLimits: { maxNodesPerRead: 4 } },
  });
  await server.initialize();
  const space = server.engine.addressSpace;
  const namespace = space.registerNamespace("urn:peer");
  const machine = namespace.addObject({ organizedBy: space.rootFolder.objects, browseName: "Machine" });
  const add = (browseName, dataType, value, accessLevel) => {
    const node = namespace.addVariable({ componentOf: machine, browseName, dataType, accessLevel, userAccessLevel: accessLevel });
    const set = (v, status) => node.setValueFromSource({ dataType, value: v }, status);
    set(value);
    return [node, set];
  };
  const [sensor, actuator] = ["CurrentRead", "CurrentRead | CurrentWrite"];
  const [, setButton] = add("Button", DataType.Boolean, false, sensor);
  const [, setLamp] = add("Lamp", DataType.Boolean, false, actuator);
  const [, setStatus] = add("Status", DataType.UInt16, 0x8004, sensor);
  const [spoil] = add("Spoil", DataType.Boolean, false, actuator);
  add("Temperature", DataType.Double, 21.37, sensor);
  add("Recipe", DataType.String, "none", actuator);

  spoil.on("value_changed", (v) => setStatus(0x8004, v.value.value ? ua.StatusCodes.UncertainLastUsableValue : ua.StatusCodes.Good));
  let pressed = false;
  setInterval(() => {
    pressed = !pressed;
    setButton(pressed);
    setLamp(pressed);
  }, 100);

  await server.start();
  console.log(`ready ${server.getEndpointUrl()} ${server.certificateFile}`);
  process.stdin.on("end", () => process.exit(0)).resume();
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
