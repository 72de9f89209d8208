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
precedence-of-riders: s is RiderSeat => s precedence "pressed, carried"
