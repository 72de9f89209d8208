motor-shaft: s is ShaftEnd; s isOfMotor true; s thicknessInDiameters 2.2 => s suggests "turns"
  | 2.2 -> 2.19 | true -> false
motor-output: s is ShaftEnd; s isOnMotorAxis true => s suggests "turns" | true -> false
unnamed-motor-shaft: s is ShaftEnd; s thicknessInDiameters 2.2; s mountingScrews 2; s furtherBearings 0;
  s isTurnBlocked true; s hasMinorBody false => s suggests "turns"
  | 2.2 -> 2.19 | Screws 2 -> Screws 1 | Bearings 0 -> Bearings 1 | true -> false | false -> true
axis-turns: s is RoundContacts; s sharedAxes 1 => s suggests "turns" | 1 -> 0
two-axes-fix: s is RoundContacts; s sharedAxes 2 => s suggests "two axes" | 2 -> 1
hole-pattern-fixes: s is RoundContacts; s sharedAxes 2; s hasOnlyHoles true => s suggests "holes"
  | 2 -> 1 | true -> false
holes-under-gear: s is RoundContacts; s hasOnlyHoles true; s areInMesh true => s suggests "nothing"
  | Holes true -> Holes false | Mesh true -> Mesh false
rods-guide: s is RoundContacts; s sharedAxes 2; s guideInDiameters 0.61; s travelInDiameters 1.51
  => s is OpenGuide | 2 -> 1 | 0.61 -> 0.6 | 1.51 -> 1.5
carriage-between-ends: s is RoundContacts; s is OpenGuide; s endsInBore false => s suggests "slides"
  | false -> true
carriage-with-clearance: s is RoundContacts; s is OpenGuide; s fitClearance 0.008 => s suggests "slides"
  | 0.008 -> 0.007
flats-key: s is RoundContacts; s isTurnBlocked true; s rockingShare 0.21 => s suggests "keyed"
  | 0.21 -> 0.2 | true -> false
flats-locate: s is RoundContacts; s isTurnBlocked true; s sharedAxes 1; s sharedFits 0 => s suggests "keyed"
  | true -> false | 1 -> 2 | 0 -> 1
rod-and-way: s is RoundContacts; s keyOffsetInDiameters 1.01; s keyTravelInDiameters 1.52; s endsInBore false;
  s travelInDiameters 1.51; s guideInDiameters 1.00 => s suggests "may slide"
  | 1.01 -> 1.0 | 1.52 -> 1.5 | 1.51 -> 1.5 | false -> true | 1.00 -> 0.99
keyed-slide: s is RoundContacts; s sharedAxes 1; s isPushed true; s travelInDiameters 0.51
  => s suggests "slides" | 0.51 -> 0.5 | true -> false | Axes 1 -> Axes 2
pad-on-spindle: s is RoundContacts; s fittingShare 0.8 => s suggests "carried" | 0.8 -> 0.79
ball-swivels: s is RoundContacts; s sharedAxes 0; s sharedBalls 1 => s suggests "swivels" | 0 -> 1 | 1 -> 0
balls-locate: s is RoundContacts; s ballSpread 0.61 => s suggests "nested" | 0.61 -> 0.6
pin-runs-in-slot: s is RoundContacts; s pinsInSlots 1 => s suggests "slot" | 1 -> 0
two-pins-slide: s is RoundContacts; s pinsInSlots 2; s areSlotsParallel true => s suggests "slides"
  | 2 -> 1 | true -> false
blocked-pin-slides: s is RoundContacts; s pinsInSlots 1; s areSlotsParallel true; s isTurnBlocked true
  => s suggests "slides" | Blocked true -> Blocked false | Parallel true -> Parallel false
shut-hinge: s is SharedPin; s pinInKnuckles 1.25 => s suggests "turns" | 1.25 -> 1.26
pedestals-stand: s is TwinBearings; s isTurnBlocked true; s rockingShare 0.21; s otherBody b; b isAllPins false;
  b isOnOneAxis true; s isEnclosed false => s suggests "lies" | Enclosed false -> Enclosed true
  | Blocked true -> Blocked false | 0.21 -> 0.2 | Pins false -> Pins true | Axis true -> Axis false
precedence-of-axes: s is RoundContacts
  => s precedence "nested, carried, swivels, slides, may slide, holes, two axes, keyed, slot, nothing, turns"
