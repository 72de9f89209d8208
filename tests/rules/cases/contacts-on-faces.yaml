pocket-holds: s sharedFlats 4; s isEnclosed true; s locatedDirections 3; s hasRoomToSlide false
  => s suggests "nested" | 4 -> 3 | 3 -> 2 | true -> false | false -> true
round-pocket-holds: s halfShellAxes 2; s isEnclosed true; s locatedDirections 2; s hasRoomToSlide false
  => s suggests "nested" | Axes 2 -> Axes 1 | Directions 2 -> Directions 1 | true -> false | false -> true
half-shell-holds: s halfShellAxes 1; s isEnclosed true; s locatedDirections 1 => s suggests "nested"
  | Axes 1 -> Axes 0 | true -> false | Directions 1 -> Directions 2
cotter-holds: s is LoneFaces; s is OpenGuide; s crossesFit true => s suggests "keyed" | true -> false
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
end-of-travel: s is FurtherContacts; s slopeToSlide 0.51 => s suggests "stops" | 0.51 -> 0.5
belt-drives: s is BeltLoop; s pulleysTurning 2; s pulleysAstray 0; s pulleyFrames 1 => s suggests "belt"
  | 2 -> 1 | 0 -> 1 | 1 -> 2
belt-astray: s is BeltLoop => s suggests "unexplained" | BeltLoop -> LoneFaces
precedence-of-lone-faces: s is LoneFaces => s precedence "nested, keyed, slides, may slide, clamped, carried, lies, resting"
precedence-of-faces: s is FacesInMotion => s precedence "slides, carried, resting, stops, unexplained, nothing"
precedence-of-curves: s is CurvesInMotion => s precedence "rolls, stops, unexplained, follows, nothing"
precedence-of-belts: s is BeltLoop => s precedence "belt, unexplained"
