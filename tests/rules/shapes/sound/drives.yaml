# A planetary stage, a fan's shaft in two bearings, a slider-crank and a path.
product: drives
designs:
  screw: {standard: ISO 4762 M8x25}
  latch:
    parts: {catch: , pawl: }
    connections:
      rivet: {between: [catch, pawl], kind: fixed, pair: fullyConstrained, at: [0, 0, 0], axis: z}
parts:
  frame: {grounded: true}
  near: {type: ball bearing, grounded: true, ratings: {dynamicLoad: 14 kN}, duty: {life: 20000 h}}
  far: {type: ball bearing, grounded: true, ratings: {dynamicLoad: 14 kN}}
  latch: {design: latch, at: [0, 500, 0], grounded: true}
  screw: {design: screw, at: [0, 600, 0], grounded: true}
  sun:
  planet1:
  planet2:
  carrier:
  shaft:
  crank:
  rod:
  piston:
  hand:
connections:
  in: {pair: revolute, between: [frame, sun], at: [0, 0, -20], axis: z, drive: 1000 rpm}
  out: {pair: revolute, between: [frame, carrier], at: [0, 0, 10], axis: z}
  pin1: {pair: revolute, between: [carrier, planet1], at: [20, 0, 0], axis: z}
  pin2: {pair: revolute, between: [carrier, planet2], at: [-20, 0, 0], axis: z}
  sun1: {pair: gear, between: [sun, planet1], teeth: [20, 20], radii: [10, 10], centres: [[0, 0, 0], [20, 0, 0]], axis: z}
  sun2: {pair: gear, between: [sun, planet2], teeth: [20, 20], centres: [[0, 0, 0], [-20, 0, 0]], axis: z}
  ring1: {pair: gear, between: [planet1, frame], teeth: [20, 60], internal: true, centres: [[20, 0, 0], [0, 0, 0]], axis: z}
  ring2: {pair: gear, between: [planet2, frame], teeth: [20, 60], internal: true, centres: [[-20, 0, 0], [0, 0, 0]], axis: z}
  locating: {pair: revolute, between: [near, shaft], at: [200, 0, 0], axis: z, drive: 700 rpm}
  floating: {pair: cylindrical, between: [far, shaft], at: [200, 0, 200], axis: z}
  A: {pair: revolute, between: [frame, crank], at: [0, 100, 0], axis: z, drive: 60 rpm, value: 0, range: 0..25, sweep: 20 deg}
  B: {pair: revolute, between: [crank, rod], at: [0, 130, 0], axis: z}
  C: {pair: revolute, between: [rod, piston], at: [40, 100, 0], axis: z}
  D: {pair: prismatic, between: [frame, piston], at: [40, 100, 0], axis: x, value: 40, range: 20..80}
  pick:
    kind: relativeMotion
    between: [frame, hand]
    path:
      - {from: [0, 0, 0], to: [30, 0, 0]}
      - {kind: circular, via: [40, 10, 0], to: {at: [30, 20, 0], xAxis: -x}}
loads:
  impeller: {on: shaft, force: [0, -300 N, 0], at: [200, 0, 300]}
chains:
  stroke:
    measure: travel
    joint: D
    members: [{size: 30 ±0.04, part: crank, moves: B}]
