# An overlay of examples/idler.step: the pulley turns, and meets nothing.
connections:
  bearing: {sweep: 30 deg}
