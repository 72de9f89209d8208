notched-hub-grips: s is HubSeat; s isNotched true => s is GrippingHub | true -> false
tight-hub-grips: s is HubSeat; s ownSide "hub"; s fitClearance 0.007; s ownBody b; b jointsOfBody 1;
  b meshesOfBody 1 => s is GrippingHub
  | 0.007 -> 0.008 | meshesOfBody 1 -> meshesOfBody 2 | jointsOfBody 1 -> jointsOfBody 2 | "hub" -> "shaft"
driven-wheel-grips: s is HubSeat; s ownSide "hub"; s fitClearance 0.29; s ownBody b;
  b servesAs "driven wheel"; b jointsOfBody 1 => s is GrippingHub | 0.29 -> 0.3 | 1 -> 2
coupling-grips: s is HubSeat; s ownSide "hub"; s fitClearance 0.29; s ownBody b; b servesAs "idler";
  b jointsOfBody 2; b fitsAsHub 2; b fitsAsShaft 0 => s is GrippingHub | 0.29 -> 0.3 | Shaft 0 -> Shaft 1
  | Hub 2 -> Hub 1 | Body 2 -> Body 3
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
loose-stub: s is HubSeat; s ownBody b; b servesAs "spare"; b partsInBody 1; b roundShare 0.8; s isInBearing false;
  s sharedFits 1; s liesOnFace true; s fitClearance 0.008; s protrusion 0.003; s widthInDiameters 2.6;
  s otherBody h; h jointsOfBody 1 => s suggests "resting" | OfBody 1 -> OfBody 2
  | 0.8 -> 0.7 | 0.008 -> 0.007 | 0.003 -> 0.004 | 2.6 -> 2.7 | Fits 1 -> Fits 2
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
precedence-of-hubs: s is HubSeat => s precedence "pressed, carried, resting"
precedence-of-shafts: s is PlainShaft => s precedence "slides, ram, bare shaft, may slide"
