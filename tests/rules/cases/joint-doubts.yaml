keyed-through-thread: j isReadAs "keyed"; j decidedBy s; j actsThrough m; m is RunningFit;
  m associatesFeature a; a featureOf w; b featureOf w; t outerFeature b; t is TappedHole; t innerFeature f;
  f featureOf p; g decidedBy s; g associatesArtifact p
  => j readingDoubt "a thread is taken as screwed tight, and may drive a slide" | keyed -> pressed
lying-on-round-face: j isReadAs "lies"; j actsThrough m; m firstFeature a; a hasGeometry g; g diameter 40.0;
  m secondFeature b; b hasGeometry h; h diameter 60.0
  => j readingDoubt "nothing is drawn to hold these, so they are taken as fixed" | h diameter -> h width
pivot-without-pin: j is Pivot; j actsThrough m; m is AlignedHoles
  => j jointDoubt "one pair of aligned holes is taken as a pivot, and may be screwed tight"
  | AlignedHoles -> ShaftInHole
pivot-on-wide-holes: j is Pivot; j actsThrough m; m is AlignedHoles; m fitDiameter 20.1
  => j readingDoubt "two wide holes are aligned, and are taken as a pivot whose pin is not drawn" | 20.1 -> 20.0
pivot-without-bush: j is Pivot; j actsThrough m; m fitProfile "wide"
  => j jointDoubt "a wheel on a thin axle is taken to run on a bush that is not drawn" | wide -> round
pivot-on-sloppy-fit: j isReadAs "turns"; j actsThrough m; m is SloppyFit
  => j readingDoubt "a very loose fit is taken as a pivot" | SloppyFit -> RunningFit
locked-bearing: j is Pivot; j isLocked true; j actsThrough m; m is TurningMate
  => j readingDoubt "this is taken as a bearing, yet other joints lock it" | TurningMate -> RunningFit
several-nuts: s liesInBore b; p threadsBore b; b isThreadedBore false; b boreOf n; n inLink l;
  s liesInBore c; q threadsBore c; c boreOf o; o inLink k; b boreShare 0.96
  => s readingDoubt "several parts with narrow bores are taken as its nuts"
  | o inLink k -> o inLink l | 0.96 -> 0.97 | false -> true
locked-slide: j is Slide; j isLocked true
  => j readingDoubt "this is taken as a slide, yet other joints lock it" | true -> false | Slide -> Pivot
locked-slot: j is SlotJoint; j isLocked true
  => j readingDoubt "this is taken as a slide, yet other joints lock it" | true -> false
locked-mesh: m is GearMesh; m isLocked true
  => m readingDoubt "these gears are in mesh, yet other joints lock them" | true -> false
spring-in-one-link: j is SpringContact; j firstArtifact a; a inLink l; j secondArtifact b; b inLink l;
  j associatesArtifact c; c is Spring; j actsThrough m; m is FaceOnFace
  => j readingDoubt "a spring presses on parts that are taken as fixed to each other" | b inLink l -> b inLink k
  | c is Spring -> c is Part
rigid-by-assumption: j doubtIfRigid "why"; j firstArtifact p; p inLink l; m hasLink l; m degreesOfFreedom 0
  => j readingDoubt "why" | Freedom 0 -> Freedom 1
lone-bolt-may-turn: j isReadAs "one screw"; j decidedBy s; s is FreeScrew; s isScrewSeated false; s ownBody a;
  a isAllMinor false; a roundShare 0.7; s otherBody b; b isAllMinor false; b roundShare 0.7; s widthInDiameters 5.0
  => j doubtIfRigid "one screw is taken to clamp, and may be a pivot" | Seated false -> Seated true
  | a roundShare 0.7 -> a roundShare 0.8 | b roundShare 0.7 -> b roundShare 0.8 | 5.0 -> 5.1
flats-may-be-stops: j isReadAs "keyed"; j decidedBy s; s sharedFits 1; s keyOffsetInDiameters 0.76;
  s rockingShare 0.39
  => j doubtIfRigid "flats beside a round fit are taken to lock it, and may be the stops of a pivot"
  | 0.76 -> 0.75 | 0.39 -> 0.4 | Fits 1 -> Fits 0
cross-holes-may-be-ports: j isReadAs "two axes"; j decidedBy s; s areAxesParallel false; j actsThrough f;
  f is RunningFit; j actsThrough h; h is AlignedHoles
  => j doubtIfRigid "holes across a round fit are taken as pinned, and the fit may turn" | false -> true
rod-may-be-lead-screw: j isReadAs "carried"; j decidedBy s; s travelInDiameters 5.1; s ownBody r; r axesOfBody 2;
  r plainAxesOfBody 1; s otherBody n; n isOnOneAxis false
  => j doubtIfRigid "a plain rod in bearings is taken as fixed in this bore, and may be a lead screw in its nut"
  | 5.1 -> 5.0 | Body 1 -> Body 2 | false -> true
key-may-slide: j isReadAs "carried"; j associatesArtifact k; k is Key; j decidedBy s; s travelInLengths 1.0;
  s otherBody b; b roundShare 0.4 => j doubtIfRigid "a bar in a long groove is taken as a key, and may slide"
  | 1.0 -> 0.9 | 0.4 -> 0.5
slot-is-meant-to-move: j is SlotJoint
  => j doubtIfRigid "this is taken as a slide, yet other joints lock it" | SlotJoint -> Pivot
