# Steps whose flows suit each other and the whole.
product: lamp
parts: [supply, bulb]
connections:
  socket: {between: [supply, bulb], heldBy: clamp}
functions:
  shine:
    in: {type: electrical, voltage: 220..240 V, outside: true}
    out: {type: optical, outside: true}
    steps:
      lower:
        by: supply
        in: {type: electrical, voltage: 200..250 V}
        out: {type: electrical, voltage: 12 V}
      glow: {by: bulb, type: convert, after: lower, in: {type: electrical, voltage: 11..13 V}, out: optical}
