motor-shaft: s is ShaftEnd; s isOfMotor true; s thicknessInDiameters 2.2 => s suggests "turns"
  | 2.2 -> 2.19 | true -> false
motor-output: s is ShaftEnd; s isOnMotorAxis true => s suggests "turns" | true -> false
unnamed-motor-shaft: s is ShaftEnd; s thicknessInDiameters 2.2; s mountingScrews 2; s furtherBearings 0;
  s isTurnBlocked true; s hasMinorBody false => s suggests "turns"
  | 2.2 -> 2.19 | Screws 2 -> Screws 1 | Bearings 0 -> Bearings 1 | true -> false | false -> true
tapped-hole-holds-post: s is TappedSeat; s hasScrew false => s suggests "screwed" | false -> true
screws-clamp: s is SharedScrews; s sharedAxes 2 => s suggests "clamped" | 2 -> 1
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
pedestals-stand: s is TwinBearings; s isTurnBlocked true; s rockingShare 0.21; s otherBody b; b isAllPins false;
  b isOnOneAxis true; s isEnclosed false => s suggests "lies" | Enclosed false -> Enclosed true
  | Blocked true -> Blocked false | 0.21 -> 0.2 | Pins false -> Pins true | Axis true -> Axis false
screw-is-fastener: b isAllMinor true; b holdsScrew true; b pairsOfBody 0; b isBelted false
  => b servesAs "fastener" | 0 -> 1 | false -> true | Screw true -> Screw false
key-is-fastener: b isAllMinor true; b axesOfBody 0; b pairsOfBody 0; b isBelted false
  => b servesAs "fastener" | axesOfBody 0 -> axesOfBody 1 | true -> false
minor-part-is-bush: b isAllMinor true; b plainAxesOfBody 1; b pairsOfBody 0; b isBelted false
  => b servesAs "bush" | 1 -> 0 | 0 -> 1 | true -> false
spin-moves-nothing: b isOnOneAxis true; b pairsOfBody 0; b isBelted false; b runsInGuide false; b isLargest false
  => b servesAs "idler" | 0 -> 1 | Guide false -> Guide true | Largest false -> Largest true
large-shaft-moves-nothing: b isOnOneAxis true; b pairsOfBody 0; b isBelted false; b runsInGuide false;
  b roundShare 0.5 => b servesAs "idler" | Body 0 -> Body 1 | Guide false -> Guide true | 0.5 -> 0.4
sleeve-in-bore: b isCradled false; b servesAs "idler"; b jointsOfBody 2; b fitsAsShaft 1
  => b servesAs "sleeve" | 2 -> 1 | 1 -> 0 | false -> true
sleeve-end-to-end: b servesAs "idler"; b jointsOfBody 2; b endToEndJoints 1 => b servesAs "sleeve"
  | 2 -> 1 | 1 -> 0
sleeve-is-shaft: b servesAs "sleeve"; b fitsAsShaft 1; b fitsAsHub 0 => b servesAs "shaft" | 1 -> 0 | 0 -> 1
sleeve-is-pin: b servesAs "sleeve"; b isAllPins true => b servesAs "pin" | true -> false
lone-pin: b servesAs "idler"; b isAllPins true; b endsInBore true => b servesAs "pin" | Bore true -> Bore false
gear-is-driven: b isOnOneAxis true; b meshesOfBody 1 => b servesAs "driven wheel" | 1 -> 2 | 1 -> 0
pulley-is-driven: b isOnOneAxis true; b isBelted true => b servesAs "driven wheel" | Axis true -> Axis false
rider-is-carried: s is RiderSeat; s ownBody b; b servesAs "bush" => s suggests "carried" | bush -> idler
shaft-in-driven-wheel: s is RiderSeat; s suggests "carried"; s ownBody b; b isAllPins false; s otherBody w;
  w servesAs "driven wheel" => s suggests "pressed" | false -> true
seat-in-thread: s seatForm "screw"; s isTapped true; s otherBody b; b isAllMinor false; s seatClearance 0.5
  => s seatGrade 100.5 | screw -> end | true -> false | false -> true
seat-in-close-hole: s seatForm "screw"; s seatClearance 0.09; s otherBody b; b isAllMinor false;
  b roundShare 0.7 => s seatGrade 100.09 | screw -> end | 0.09 -> 0.1 | false -> true | 0.7 -> 0.8
seat-in-insert: s seatForm "screw"; s seatClearance 0.09; s otherBody b; b isAllMinor true
  => s seatGrade 200.09 | screw -> end | 0.09 -> 0.1 | true -> false
seat-in-tapped-fit: s seatForm "fit"; s isTapped true; s seatClearance 0.5 => s seatGrade 200.5
  | fit -> end | true -> false
seat-on-end: s seatForm "end"; s liesOnFace true => s seatGrade 300 | end -> fit | true -> false
seat-under-nut: s seatForm "screw"; s liesOnFace true; s ownBody b; b isAllMinor false => s seatGrade 350
  | screw -> fit | true -> false | false -> true
seat-in-fit: s seatForm "fit"; s seatClearance 0.5 => s seatGrade 400.5 | fit -> end
seat-of-thrust-washer: s seatForm "faces"; s liesOnFace true; s ownBody r; r axesOfBody 2; r plainAxesOfBody 1
  => s seatGrade 450 | faces -> end | true -> false | 2 -> 1
seat-facing-end: s seatForm "end" => s seatGrade 500 | end -> fit
seat-in-clearance-hole: s seatForm "screw"; s otherBody b; b isAllMinor false; b roundShare 0.7;
  s seatClearance 0.5 => s seatGrade 600.5 | screw -> end | false -> true | 0.7 -> 0.8
seat-in-spacer: s seatForm "screw"; s seatClearance 0.5 => s seatGrade 700.5 | screw -> end
seat-on-raceway: s seatForm "raceway" => s seatGrade 800 | raceway -> faces
notch-holds-rider: s seatForm "fit"; s isNotched true => s seatMerit 4001 | fit -> end | true -> false
wheel-holds-rider: s seatForm "fit"; s otherBody w; w servesAs "driven wheel" => s seatMerit 2001
  | fit -> end | driven wheel -> idler
floor-holds-rider: s seatForm "fit"; s isBottomed true => s seatMerit 1001 | fit -> end | true -> false
flywheel-holds-rider: s seatForm "fit"; s ownBody b; b jointsOfBody 3; s otherBody w; w servesAs "spare";
  w roundShare 0.5 => s seatMerit 501 | fit -> end | 3 -> 2 | spare -> link | 0.5 -> 0.4
places-hold-rider: s seatForm "fit"; s sharedContacts 2 => s seatMerit 8 | 2 -> 1
gear-turns-on-rider: s seatForm "fit"; s ownBody p; p isAllPins true; s otherBody g; g meshesOfBody 1
  => s seatMerit -2 | fit -> end | true -> false | 1 -> 0
carriage-slides-on-rider: s seatForm "fit"; s travelInDiameters 1.51 => s seatMerit -1 | fit -> end | 1.51 -> 1.5
head-holds-rider: s seatForm "screw"; s liesOnFace true => s seatMerit 1 | screw -> fit | true -> false
shaft-goes-with-hub: s seatForm "fit"; s ownBody b; b isAllPins false => s prefersSmallerBody true
  | fit -> end | false -> true
pocket-holds: s sharedFlats 4; s isEnclosed true; s locatedDirections 3; s hasRoomToSlide false
  => s suggests "nested" | 4 -> 3 | 3 -> 2 | true -> false | false -> true
round-pocket-holds: s halfShellAxes 2; s isEnclosed true; s locatedDirections 2; s hasRoomToSlide false
  => s suggests "nested" | Axes 2 -> Axes 1 | Directions 2 -> Directions 1 | true -> false | false -> true
half-shell-holds: s halfShellAxes 1; s isEnclosed true; s locatedDirections 1 => s suggests "nested"
  | Axes 1 -> Axes 0 | true -> false | Directions 1 -> Directions 2
screw-presses: s is LoneFaces; s pressingScrews 1; s hasMinorBody false => s suggests "clamped"
  | 1 -> 0 | false -> true
crossed-tongues-slide: s hasCrossedTongues true => s suggests "slides" | true -> false
faces-guide: s is LoneFaces; s travelInLengths 0.25; s hasMinorBody false; s guidesMotor false;
  s pressingScrews 0 => s is OpenGuide | Screws 0 -> Screws 1 | 0.25 -> 0.24
  | Motor false -> Motor true | Body false -> Body true
faces-guide-follower: s is LoneFaces; s touchesCurve true; s hasMinorBody false; s guidesMotor false;
  s pressingScrews 0 => s is OpenGuide | true -> false | 0 -> 1
guide-with-play: s is LoneFaces; s is OpenGuide; s sidePlay 0.005 => s suggests "slides" | 0.005 -> 0.004
guide-without-play: s is LoneFaces; s is OpenGuide; s isBetweenTwoWalls false; s travelInBreadths 0.51
  => s suggests "may slide" | 0.51 -> 0.5 | false -> true
worked-faces-slide: s is LoneFaces; s isWorked true; s sharedFlats 1 => s suggests "slides"
  | true -> false | 1 -> 0
minor-part-lies: s is LoneFaces; s hasMinorBody true => s suggests "carried" | true -> false
part-rests: s is LoneFaces; s hasMinorBody false => s suggests "resting" | false -> true
part-lies-flat: s is LoneFaces; s hasMinorBody false; s liesOnFace true; s isEnclosed false;
  s locatedDirections 3; s jointedNeighbours 1; s coveredShare 0.5 => s suggests "lies"
  | 0.5 -> 0.49 | 3 -> 2 | 1 -> 2 | Enclosed false -> Enclosed true
notched-hub-grips: s is HubSeat; s isNotched true => s is GrippingHub | true -> false
tight-hub-grips: s is HubSeat; s ownSide "hub"; s fitClearance 0.007; s ownBody b; b jointsOfBody 1;
  b meshesOfBody 1 => s is GrippingHub
  | 0.007 -> 0.008 | meshesOfBody 1 -> meshesOfBody 2 | jointsOfBody 1 -> jointsOfBody 2 | "hub" -> "shaft"
driven-wheel-grips: s is HubSeat; s ownSide "hub"; s fitClearance 0.29; s ownBody b;
  b servesAs "driven wheel"; b jointsOfBody 1 => s is GrippingHub | 0.29 -> 0.3 | 1 -> 2
hub-on-turning-shaft: s is GrippingHub; s bearsMatingGear false;
  s isOtherBorne true; s meshWithOneGear false
  => s suggests "pressed" | true -> false | false -> true
stub-in-gear: s is HubSeat; s ownBody b; b jointsOfBody 1; b pairsOfBody 0; s endsInBore true;
  s isInBearing false; s fitClearance 0.29; s otherBody g; g meshesOfBody 1; s isOtherBorne true
  => s suggests "pressed" | 0.29 -> 0.3 | meshesOfBody 1 -> meshesOfBody 0 | false -> true
gear-on-crank: s is HubSeat; s ownSide "end"; s liesOnFace true; s ownBody g; g servesAs "driven wheel";
  s otherBody c; c isOnOneAxis false; s isOtherBorne true => s suggests "pressed" | false -> true
body-is-spare: b jointsOfBody 1; b pairsOfBody 0; b isBelted false => b servesAs "spare"
  | 1 -> 2 | 0 -> 1 | false -> true
standoff: s is HubSeat; s ownBody b; b servesAs "spare"; b partsInBody 1; s liesOnFace true;
  s hasScrew false; s depthInWidths 1.01 => s suggests "carried" | 1.01 -> 1.0 | false -> true
collar: s is HubSeat; s ownBody b; b servesAs "spare"; s fitClearance 0.007; s lengthInDiameters 2.59;
  s bulkShare 0.49; s otherBody o; o partsInBody 2 => s suggests "carried"
  | 0.007 -> 0.008 | 2.59 -> 2.6 | 0.49 -> 0.5 | Body 2 -> Body 1
band: s is HubSeat; s ownSide "hub"; s ownBody b; b servesAs "spare"; b partsInBody 1;
  s lengthInDiameters 1.24 => s suggests "pressed" | 1.24 -> 1.25 | "hub" -> "shaft"
seated-shaft: s is HubSeat; s ownBody b; b servesAs "spare"; s fitClearance 0.007; s liesOnFace true;
  s widthInDiameters 2.6 => s is SeatedShaft | 0.007 -> 0.008 | 2.6 -> 2.61
post-on-floor: s is SeatedShaft; s isBottomed true => s suggests "carried" | true -> false
post-in-hole: s is SeatedShaft; s protrusion 0.003; s spareBore 0.11 => s suggests "carried"
  | 0.003 -> 0.004 | 0.11 -> 0.1
handle-on-crank: s is SeatedShaft; s protrusion 0.003; s ownBody h; h partsInBody 1; s otherBody c;
  c isOnOneAxis false => s suggests "carried" | 0.003 -> 0.004 | Body 1 -> Body 2 | false -> true
post-pressed-in: s is SeatedShaft; s fitOverlap 0.021 => s suggests "carried" | 0.021 -> 0.02
row-of-pegs: s is SeatedShaft; s likeShafts 3 => s suggests "carried" | 3 -> 2
spacer-in-bore: s is HubSeat; s ownBody b; b servesAs "spare"; b partsInBody 1; s liesOnFace true;
  s thicknessInFits 1.2; s lengthInDiameters 1.05 => s suggests "carried"
  | 1.2 -> 1.21 | 1.05 -> 1.06 | true -> false | Body 1 -> Body 2
cross-bar: s is HubSeat; s ownBody b; b servesAs "spare"; b partsInBody 1; s isInBearing false;
  s sharedFits 2; s widthInDiameters 1.05; s lengthInFits 1.05 => s suggests "carried"
  | Diameters 1.05 -> Diameters 1.06 | Fits 1.05 -> Fits 1.06 | Fits 2 -> Fits 1 | false -> true
tommy-bar: s is HubSeat; s ownBody b; b servesAs "spare"; b partsInBody 1; s crossesJournal true
  => s suggests "carried" | true -> false | 1 -> 2
shaft-has-travel: s is PlainShaft; s travelInDiameters 0.51; s freeTravel 1.21; s carriesWheel false
  => s is OpenGuide | 0.51 -> 0.5 | 1.21 -> 1.2 | false -> true
piston-slides: s is PlainShaft; s is OpenGuide; s isInLoop true; s isPushed true => s suggests "slides"
  | Loop true -> Loop false | Pushed true -> Pushed false
tappet-slides: s is PlainShaft; s is OpenGuide; s ownBody b; b touchesCurve true; s isPushed true
  => s suggests "slides" | Curve true -> Curve false
quill-may-slide: s is PlainShaft; s is OpenGuide; s isInLoop false; s travelInDiameters 1.5;
  s guideInDiameters 2.0 => s suggests "may slide" | 1.5 -> 1.49 | 2.0 -> 1.99 | false -> true
piston-rod-may-slide: s is PlainShaft; s is OpenGuide; s isInLoop false; s travelInDiameters 1.5;
  s spareBoreInDiameters 1.01; s sharedFits 2 => s suggests "may slide" | 1.5 -> 1.49 | 1.01 -> 1.0 | 2 -> 1
ram-only-slides: s is PlainShaft; s suggests "may slide"; s spareBoreInDiameters 1.01; s ownBody b;
  b jointsOfBody 1 => s suggests "ram" | 1.01 -> 1.0 | Body 1 -> Body 2
shaft-carries-nothing: s is PlainShaft; s suggests "may slide"; s ownSide "shaft"; s ownBody b;
  b partsInBody 1; b jointsOfBody 1 => s suggests "bare shaft" | InBody 1 -> InBody 2 | "shaft" -> "hub"
roller-on-shoulder: s is PlainShaft; s suggests "bare shaft"; s liesOnFace true; s sharedFits 1;
  s isSprung false => s ruledAs "turns" | true -> false | false -> true | 1 -> 2
plunger-slides: s is PlainShaft; s is OpenGuide; s isInLoop false; s isSprung true; s ownBody b;
  b jointsOfBody 1 => s suggests "ram" | true -> false | 1 -> 2
end-play: s is HeldShaft; s motionsLost 1; s turnsLost 0 => s suggests "turns" | 1 -> 0 | 0 -> 1
costs-nothing: s is FacesInMotion; s motionsLost 0 => s suggests "nothing" | 0 -> 1
connects-nothing: s is FacesInMotion; s areConnected false => s suggests "unexplained" | false -> true
washer-lies-on-face: s is FacesInMotion; s liesOnFace true; s ownBody r; r servesAs "spare"; r plainAxesOfBody 0;
  r axesOfBody 1; r isAllMinor true => s suggests "carried"
  | 0 -> 1 | 1 -> 0 | Face true -> Face false | spare -> link | Minor true -> Minor false
faces-stop: s is FacesInMotion; s motionsLost 1 => s suggests "stops" | 1 -> 0
faces-guide-stroke: s is FacesInMotion; s isStroked true => s suggests "slides" | true -> false
bracket-stands: s is FacesInMotion; s freedomsBefore 2; s wouldLock false => s suggests "resting"
  | 2 -> 1 | false -> true
bracket-would-rock: s is FacesInMotion; s rockingShare 0.21; s ownBody b; b isOnOneAxis true
  => s suggests "resting" | 0.21 -> 0.2 | true -> false
faces-leave-slide: s is FacesInMotion; s freedomsBefore 3; s leavesOneSlide true; s wouldLock true
  => s suggests "slides" | 3 -> 2 | Lock true -> Lock false
faces-bear: s is FacesInMotion; s freedomsBefore 4; s freedomsLeft 1; s wouldLock true
  => s suggests "slides" | 4 -> 3 | 1 -> 0
curve-pushes: s is CurvesInMotion; s motionsLost 1 => s suggests "follows" | 1 -> 0
curve-stops: s is CurvesInMotion; s wouldLock true => s suggests "stops" | true -> false
curves-disagree: s is CurvesInMotion; s suggests "follows"; s motionsLostToOthers 1
  => s suggests "unexplained" | 1 -> 0
rims-roll: s is CurvesInMotion; s motionsLost 0; s areRims true; s motionsLostToRolling 1;
  s rollingWouldLock false => s suggests "rolls" | 0 -> 1 | 1 -> 0 | true -> false | false -> true
curve-may-roll: s is CurvesInMotion; s motionsLost 0; s freedomsBefore 2; s rollingWouldLock false
  => s suggests "unexplained" | 2 -> 1 | false -> true
curve-brushes: s is CurvesInMotion; s motionsLost 0 => s suggests "nothing" | 0 -> 1
screw-clamps: s is SingleScrew => s suggests "one screw" | SingleScrew -> SharedScrews
screw-could-turn: s is SingleScrew; s freedomsBefore 1; s isOnRotor false => s is FreeScrew
  | 1 -> 0 | false -> true
screw-leaves-play: s is FreeScrew; s isScrewSeated false; s endPlay 0.004 => s suggests "turns on screw"
  | 0.004 -> 0.003 | false -> true
body-is-link: b isOnOneAxis false => b servesAs "link" | false -> true
paired-body-is-link: b pairsOfBody 1 => b servesAs "link" | 1 -> 0
screw-joins-links: s is FreeScrew; s isInLoop true; s ownBody a; a servesAs "link"; s otherBody b;
  b servesAs "link" => s suggests "turns on screw" | true -> false
screw-bears-pulley: s is FreeScrew; s otherBody b; b isBelted true; b isOnOneAxis true
  => s suggests "turns on screw" | Belted true -> Belted false
screw-bears-wheel: s is FreeScrew; s isInFork true; s ownBody w; w isOnOneAxis true; w roundShare 0.8;
  s isScrewSeated false; s widthInDiameters 2.41 => s suggests "turns on screw"
  | Fork true -> Fork false | Axis true -> Axis false | 0.8 -> 0.7 | false -> true | 2.41 -> 2.4
screw-joins-eyes: s is FreeScrew; s ownEye 101.0; s otherEye 102.0; s isScrewSeated false
  => s suggests "turns on screw" | 101 -> 100 | 102 -> 100 | false -> true
screw-bears-eye: s is FreeScrew; s ownEye 101.0; s isInFork true; s isScrewSeated false
  => s suggests "turns on screw" | 101 -> 100 | true -> false | false -> true
end-of-travel: s is FurtherContacts; s slopeToSlide 0.51 => s suggests "stops" | 0.51 -> 0.5
belt-drives: s is BeltLoop; s pulleysTurning 2; s pulleysAstray 0; s pulleyFrames 1 => s suggests "belt"
  | 2 -> 1 | 0 -> 1 | 1 -> 2
belt-astray: s is BeltLoop => s suggests "unexplained" | BeltLoop -> LoneFaces
precedence-of-axes: s is RoundContacts
  => s precedence "nested, carried, swivels, slides, may slide, holes, two axes, keyed, slot, nothing, turns"
precedence-of-riders: s is RiderSeat => s precedence "pressed, carried"
precedence-of-hubs: s is HubSeat => s precedence "pressed, carried"
precedence-of-lone-faces: s is LoneFaces => s precedence "nested, slides, may slide, clamped, carried, lies, resting"
precedence-of-shafts: s is PlainShaft => s precedence "slides, ram, bare shaft, may slide"
precedence-of-faces: s is FacesInMotion => s precedence "slides, carried, resting, stops, unexplained, nothing"
precedence-of-curves: s is CurvesInMotion => s precedence "rolls, stops, unexplained, follows, nothing"
precedence-of-screws: s is SingleScrew => s precedence "turns on screw, one screw"
precedence-of-belts: s is BeltLoop => s precedence "belt, unexplained"
