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
