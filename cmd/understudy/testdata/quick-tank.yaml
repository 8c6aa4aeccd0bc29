# A tank that cycles in about a second. Each state lasts a scan of 100 ms at
# least, and no pause of a busy machine can make it overflow. Its noise leaves
# no timer that could stand in for a sensor.
scan: 100ms
duration: 30s
plant: {kind: tank, capacity: 100000, upper: 65, middle: 45, lower: 15, rate: 100, noise: 40}
controller: ../../../assets/tank-c1.xml
