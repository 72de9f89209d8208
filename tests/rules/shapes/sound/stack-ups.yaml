# Each way of judging a stack-up, within its limits, and tolerances that suit their features.
product: stack-ups
parts:
  housing:
    features:
      floor: {shape: face, at: [0, 0, 0], datum: A, tolerances: {flatness: 0.19}}
      roof: {shape: face, at: [0, 0, 30.5], axis: -z}
      bore: {shape: hole, diameter: 20 H7, length: 10, at: [0, 0, -10], datum: B, tolerances: {cylindricity: 0.02}}
      pilot: {shape: hole, diameter: 6 H7, length: 10, at: [20, 0, -10], tolerances: {position: ø0.1 (M) | A | B (M)}}
      eye: {shape: cylinder, diameter: 8.1, length: 10, at: [-20, 0, -10]}
    dimensions:
      inside: {size: 30.5 +0.2/-0, from: floor, to: roof}
  gear:
    features:
      back: {shape: face, at: [0, 0, 0], axis: -z}
      front: {shape: face, at: [0, 0, 30]}
      journal: {shape: shaft, diameter: 20 g6, length: 10, at: [0, 0, -10]}
    dimensions:
      width: {size: 30 ±0.1, from: back, to: front}
  peg:
    features:
      shank: {shape: cylinder, diameter: 8, length: 10, at: [-20, 0, -10]}
connections:
  seat:
    between: [housing, gear]
    mates:
      - against: [housing.floor, gear.back]
      - {coaxial: [housing.bore, gear.journal], allowedClearance: 0.007..0.041}
  peg: {between: [housing, peg], heldBy: glue, mates: {coaxial: [housing.eye, peg.shank]}}
chains:
  float: {from: gear.front, to: housing.roof, limits: 0.4..0.8}
  named: {members: [housing.inside, -gear.width], limits: 0.4..0.8, by: worstCase}
  shims: {members: [10 ±0.1, 5 ±0.1, 5 ±0.1, 5 ±0.1], limits: 25 ±0.21, by: rss, allocate: scale}
  capable: {members: [10 ±0.1], limits: 10 ±0.14, cpk: 1.33}
  sorted:
    members: [{size: 10 ±0.1, distribution: uniform}, {size: 5 ±1, within: {50%: ±0.5}}]
    limits: 15 ±1.1
    rejects: 1%
    samples: 1000
  clutch:
    formula: acos((a + c) / (e - c))
    members: {a: 27.645 ±0.0127, c: 11.43 ±0.0127, e: 50.8 ±0.0127}
    limits: 6..8 deg
