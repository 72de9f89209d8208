format: 1
parts:
  housing: {grounded: true}
designs:
  spacer18: {element: none}
connections:
  input+bearing6001-2: {drive: 1500 rpm}
  output+spacer20: {heldBy: press}
requirements:
  slow: {of: output, speed: 299..301 rpm}
