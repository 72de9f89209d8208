# What the rows of a catalogue are. docs/catalogues.md describes this format.
#
# A value of `part` that starts with = is a formula of the columns. A key is left out where a
# column that it needs is empty, and so is a feature whose `if` column is.

# What is a bearing is said in rules/elements.swrl alone. This kind is the form of a plain radial
# ball bearing. `unlike` has what that form does not describe, whether it is a bearing or not.
bearing:
  words: [deep groove]
  unlike: [thrust, taper, tapered, angular, roller, needle, spherical, self-aligning, linear, plain,
           sleeve, bush, bushing, flanged, insert, pillow, housing, axial, one-way, flange, clutch,
           sprag, freewheel, cam follower, track, snap ring, extended, bronze, sintered, rod end,
           magneto, four-point, washer, spacer, shim, oil seal, shaft seal]
  variants: [deep, groove, open, sealed, shielded, seal, shield, radial, ball, single, row, miniature, inch,
             metric, stainless, steel, Z, ZZ, RS, RZ, DD, DDU, VV, LLU, LLB]
  needs: [bore, outside, width]
  assumes: radial ball bearings of ISO 492's normal tolerance class, unless a row says otherwise
  columns:
    bore:
      headers: [bore, bore diameter, inner diameter, inside diameter, inner dia, inside dia, d, ID,
                inner, inside, bohrung, innendurchmesser, alésage, diamètre intérieur, furo,
                diámetro interior, diâmetro interno, внутренний диаметр, 内径]
      carriedDown: true
      deviations:
        upTo: {18: 0/-0.008, 30: 0/-0.010, 50: 0/-0.012, 80: 0/-0.015, 120: 0/-0.020,
               180: 0/-0.025, 250: 0/-0.030}
    outside:
      headers: [outside diameter, outer diameter, outside dia, outer dia, OD, D, outer, outside,
                außendurchmesser, diamètre extérieur, diámetro exterior, diâmetro externo,
                diametro esterno, наружный диаметр, внешний диаметр, 外径]
      deviations:
        upTo: {18: 0/-0.008, 30: 0/-0.009, 50: 0/-0.011, 80: 0/-0.013, 120: 0/-0.015,
               150: 0/-0.018, 180: 0/-0.025, 250: 0/-0.030, 315: 0/-0.035, 400: 0/-0.040}
    width:
      headers: [width, B, W, thickness, T, H, breite, largeur, ancho, largura, larghezza,
                ширина, 宽度]
      deviations: {by: bore, upTo: {50: 0/-0.12, 80: 0/-0.15, 120: 0/-0.20, 180: 0/-0.25, 250: 0/-0.30}}
    mass: {headers: m, about: 4e-6 * (outside * outside - bore * bore) * width}
    # Radial ball bearings carry some 20 N, or 10 N at rest, for each mm² of outside by width.
    dynamicLoad: &dynamic
      headers: [dynamic load rating, basic dynamic load rating, dynamic load, dynamic load capacity,
                dynamic capacity, dynamic, Cr, C, Cdyn, dyn, dynamische tragzahl, tragzahl dynamisch,
                dinámica, dinamico, dynamique]
      unit: N
      about: 20 * outside * width
    staticLoad: &static
      headers: [static load rating, basic static load rating, static load, static load capacity,
                static capacity, static, C0r, Cor, C0, Co, Cstat, stat, statische tragzahl,
                tragzahl statisch, estática, statico, statique]
      unit: N
      about: 10 * outside * width
    speed: &speed
      headers: [limiting speed grease, speed grease, grease, limiting speed, max speed,
                maximum speed, max rpm, speed limit, n limit, limiting, lim speed, n max,
                grenzdrehzahl, attainable speed for grease lubrication, speed, rpm]
      unit: rpm
  part:
    type: bearing
    hardened: true
    size: [= outside, = outside, = width]
    corner: [= -outside / 2, = -outside / 2, 0]
    ratings: {dynamicLoad: = dynamicLoad, staticLoad: = staticLoad, speed: = speed}
    functions:
      carry:
        type: [rotate, allow DOF, position, stabilize, transmit]
        in: [mechanical, solid]
        out: [mechanical, solid]
    features:
      bore: {shape: hole, diameter: = bore, length: = width, through: true, at: [0, 0, 0]}
      outside: {shape: shaft, diameter: = outside, length: = width, at: [0, 0, 0]}
      side1: {shape: face, diameter: = outside, innerDiameter: = bore, at: [0, 0, 0], axis: -z}
      side2: {shape: face, diameter: = outside, innerDiameter: = bore, at: [0, 0, = width]}

gear:
  words: [gear, pinion, spur, helical]
  unlike: [bevel, miter, mitre, worm, rack, internal, ring, sprocket, herringbone, shaft,
           double helical, pulley, ratchet, shifted]
  needs: [teeth, bore, faceWidth]
  columns:
    teeth: {headers: [teeth, number of teeth, no of teeth, tooth count, z], unit: number}
    diametralPitch: {headers: [diametral pitch, DP], unit: number}
    module:
      headers: [module, normal module, mod, m]
      otherwise: [25.4 / diametralPitch, pitchDiameter * cos(helixAngle) / teeth]
    helixAngle:
      headers: [helix angle, helix]
      unit: deg
      otherwise: {by: type, pattern: spur, value: 0}
    handedness: {headers: [hand, helix hand, helix direction, direction of helix], unit: text}
    hand:
      unit: number
      otherwise:
        - {by: handedness, pattern: ^r, value: 1}
        - {by: handedness, pattern: ^l, value: -1}
        - {by: helixAngle, is: {0: 1}}
    pitchDiameter:
      headers: [pitch diameter, pitch dia, PCD, PD, reference diameter]
      otherwise: module * teeth / cos(helixAngle)
    pressureAngle: {headers: [pressure angle, PA], unit: deg}
    faceWidth: {headers: [face width, tooth width, face, width, b]}
    boreTolerance: {headers: [bore tolerance, bore fit], unit: text}
    bore: {headers: [bore, bore diameter, bore dia, hole diameter], tolerance: boreTolerance}
    hubDiameter: {headers: [hub diameter, hub dia, boss diameter]}
    hubLength: {headers: [hub length, hub projection, hub width, boss length]}
    length:
      headers: [total length, overall length, overall width, length through bore]
      otherwise: [faceWidth + hubLength, {value: faceWidth, unless: hubDiameter}]
    across:
      otherwise: ["max(pitchDiameter + 2 * module, hubDiameter)", pitchDiameter + 2 * module]
    root: {otherwise: pitchDiameter - 2.5 * module}
    hubFace: {otherwise: [hubDiameter, root]}
    torque: {headers: [allowable torque, rated torque, max torque, torque], unit: N·m}
    speed: {headers: [max speed, maximum speed, speed, rpm], unit: rpm}
  part:
    type: gear
    size: [= across, = across, = length]
    corner: [= -across / 2, = -across / 2, 0]
    ratings: {torque: = torque, speed: = speed}
    functions:
      mesh: {type: [transmit, increment, decrement], in: mechanical, out: mechanical}
    features:
      teeth:
        shape: gear
        teeth: = teeth
        module: = module
        pitchDiameter: = pitchDiameter
        pressureAngle: = pressureAngle
        helixAngle: = abs(helixAngle) * hand
        length: = faceWidth
        at: [0, 0, 0]
      bore: {shape: hole, diameter: = bore, length: = length, through: true, at: [0, 0, 0]}
      hub:
        {if: hubDiameter, shape: shaft, diameter: = hubDiameter, length: = length - faceWidth,
         at: [0, 0, = faceWidth]}
      side1: {shape: face, diameter: = root, innerDiameter: = bore, at: [0, 0, 0], axis: -z}
      side2: {shape: face, diameter: = hubFace, innerDiameter: = bore, at: [0, 0, = length]}

shaft:
  words: [shaft, axle, rod]
  unlike: [collar, coupling, seal, support, hollow, keyed, splined, stepped, threaded, end]
  needs: [diameter, length]
  columns: &round
    tolerance: {headers: [diameter tolerance, tolerance, tolerance class, fit], unit: text}
    diameter: {headers: [diameter, dia, shaft diameter, pin diameter, d, D], tolerance: tolerance}
    length: {headers: [length, overall length, L, l]}
    torque: {headers: [allowable torque, rated torque, max torque, torque], unit: N·m}
    staticLoad: {headers: [shear strength, shear load, static load], unit: N}
  part: &rod
    type: shaft
    size: [= diameter, = diameter, = length]
    corner: [= -diameter / 2, = -diameter / 2, 0]
    ratings: {torque: = torque, staticLoad: = staticLoad}
    functions:
      hold:
        type: [transmit, rotate, translate, position, secure, join, link]
        in: [mechanical, solid]
        out: [mechanical, solid]
    features:
      cylinder: {shape: shaft, diameter: = diameter, length: = length, at: [0, 0, 0]}
      end1: {shape: face, diameter: = diameter, at: [0, 0, 0], axis: -z}
      end2: {shape: face, diameter: = diameter, at: [0, 0, = length]}

pin:
  words: [pin, dowel]
  unlike: [taper, tapered, split, cotter, clevis, spring, roll, grooved, threaded, slotted, spiral,
           coiled]
  needs: [diameter, length]
  columns: *round
  part: {<<: *rod, type: pin}

screw:
  words: [screw, bolt]
  unlike: [countersunk, csk, flat head, set, grub, shoulder, tapping, wood, lead, ball, eye, stud,
           oval head, DIN 7991, DIN 963, DIN 965, ISO 10642, ISO 2009, ISO 7046]
  variants: [socket, head, cap, hex, hexagon, pan, button, cheese, steel, stainless, DIN, ISO, SHCS]
  needs: [length, thread]
  assumes: threaded up to the head where no thread length is given
  columns:
    thread: {headers: [thread, thread size, size, gewinde], unit: text}
    metric: &metric {otherwise: {by: thread, pattern: '^M ?(\d+(?:[.,]\d+)?)'}}
    numerator: &numerator {unit: number, otherwise: {by: thread, pattern: '^(\d\d?)/\d\d?"? ?- ?\d'}}
    denominator: &denominator {unit: number, otherwise: {by: thread, pattern: '^\d\d?/(\d\d?)"? ?- ?\d'}}
    diameter: &diameter
      headers: [major diameter, nominal diameter, diameter]
      otherwise: [metric, 25.4 * numerator / denominator]
    threadsPerInch: &threadsPerInch
      headers: [threads per inch, TPI]
      unit: number
      otherwise: {by: thread, pattern: '^\d\d?/\d\d?"? ?- ?(\d\d?)\b'}
    fine: &fine
      unit: flag
      otherwise:
        - {by: thread, pattern: 'fine|fein|\dF\b', value: 1}
        - {by: type, pattern: 'fine|fein|DIN ?96[01]|ISO ?(8676|8765|12474)', value: 1}
    pitch: &pitch
      headers: [pitch, thread pitch]
      otherwise:
        - 25.4 / threadsPerInch
        - {by: thread, pattern: '^M ?[\d.,]+ ?[-x×*P] ?(\d?[.,]\d+|[1-3])(?![\d.,])'}
        - by: metric  # the coarse pitches of ISO 261
          unless: fine
          is: {1.6: 0.35, 2: 0.4, 2.5: 0.45, 3: 0.5, 4: 0.7, 5: 0.8, 6: 1, 8: 1.25, 10: 1.5,
               12: 1.75, 14: 2, 16: 2, 20: 2.5, 24: 3, 30: 3.5, 36: 4}
    handedness: &handedness {headers: [hand, thread direction], unit: text}
    left: &left
      unit: flag
      otherwise:
        - {by: handedness, pattern: ^l, value: 1}
        - {by: thread, pattern: 'LH|left|\d[ -]?L\b', value: 1}
        - {by: type, pattern: \bLH\b|left, value: 1}
    length: {headers: [length, length under head, long, länge, longueur, longitud, длина, L, l]}
    statedThread: {headers: [thread length, threaded length, b]}
    threadLength: {otherwise: ["min(statedThread, length)", length]}
    shankLength: {otherwise: length - threadLength}
    headDiameter: {headers: [head diameter, head dia, width across corners, dk]}
    headHeight: {headers: [head height, k]}
    staticLoad: {headers: [proof load], unit: N}
  part:
    type: screw
    size: [= headDiameter, = headDiameter, = length + headHeight]
    corner: [= -headDiameter / 2, = -headDiameter / 2, = -headHeight]
    ratings: {staticLoad: = staticLoad}
    functions:
      fasten: {type: [join, secure, link], in: [solid, mechanical], out: [solid, mechanical]}
    features:
      head: {shape: face, diameter: = headDiameter, innerDiameter: = diameter, at: [0, 0, 0]}
      shank:
        {if: shankLength, shape: shaft, diameter: = diameter, length: = shankLength, at: [0, 0, 0]}
      thread:
        {shape: thread, diameter: = diameter, pitch: = pitch, leftHanded: = left,
         length: = threadLength, at: [0, 0, = shankLength]}

nut:
  words: [nut, ISO 4032, DIN 934, ISO 4035, DIN 439]
  unlike: [lock, locknut, nyloc, nylon, flange, flanged, cap, dome, domed, acorn, wing, square, castle,
           slotted, weld, rivet, cage, tee, T-slot, coupling, lead, ball, trapezoidal, acme]
  variants: [hex, hexagon, steel, stainless, DIN, ISO]
  onlyIfNamed: true
  needs: [thread, flats, height]
  assumes: plain hexagon nuts
  designation: ["nut {thread} x {statedPitch}", "nut {thread}"]
  columns:
    thread: {headers: [thread, thread size, size, nominal size, nominal, gewinde, d], unit: text}
    metric: *metric
    numerator: *numerator
    denominator: *denominator
    diameter: *diameter
    threadsPerInch: *threadsPerInch
    fine: *fine
    pitch: {<<: *pitch, headers: [pitch, thread pitch, coarse pitch, P]}
    statedPitch: {otherwise: {value: pitch + 0 * metric, unless: spelt}}
    spelt: {unit: flag, otherwise: {by: thread, pattern: '\d ?[-x×*P]', value: 1}}
    handedness: *handedness
    left: *left
    flats: {headers: [width across flats, across flats, AF, wrench size, schlüsselweite, SW, s, s max]}
    height: {headers: [height, nut height, thickness, höhe, m, m max, H]}
    corners: {otherwise: flats / 0.8660254037844386}
  part:
    type: hexagon nut
    size: [= corners, = corners, = height]
    corner: [= -corners / 2, = -corners / 2, 0]
    functions:
      fasten: {type: [join, secure, link], in: [solid, mechanical], out: [solid, mechanical]}
    features:
      thread:
        {shape: thread, internal: true, diameter: = diameter, pitch: = pitch, leftHanded: = left,
         length: = height, at: [0, 0, 0]}
      side1: {shape: face, diameter: = flats, innerDiameter: = diameter, at: [0, 0, 0], axis: -z}
      side2: {shape: face, diameter: = flats, innerDiameter: = diameter, at: [0, 0, = height]}

washer:
  words: [washer, ISO 7089, ISO 7090, ISO 7092, ISO 7093, DIN 125, DIN 433, DIN 9021]
  unlike: [spring, lock, split, tooth, toothed, serrated, star, wave, belleville, disc, conical, tab,
           cup, countersunk, spherical, taper, square, sealing, gasket, bonded, thrust, shoulder]
  variants: [plain, flat, steel, stainless, DIN, ISO]
  onlyIfNamed: true
  needs: [bore, outside, thickness]
  assumes: plain washers
  designation: ["washer {thread}", "washer {bore}"]
  columns:
    thread:
      headers: [screw size, bolt size, for screw, thread, size, nominal size, nominal, for]
      unit: text
    bore:
      headers: [inside diameter, inner diameter, inside dia, inner dia, bore, hole diameter,
                innendurchmesser, d1, ID, d]
    outside:
      headers: [outside diameter, outer diameter, outside dia, outer dia, außendurchmesser, d2, OD, D]
    thickness: {headers: [thickness, dicke, stärke, h, s, t]}
  part:
    type: plain washer
    size: [= outside, = outside, = thickness]
    corner: [= -outside / 2, = -outside / 2, 0]
    functions:
      back: {type: [distribute, position, secure], in: [solid, mechanical], out: [solid, mechanical]}
    features:
      bore: {shape: hole, diameter: = bore, length: = thickness, through: true, at: [0, 0, 0]}
      outside: {shape: shaft, diameter: = outside, length: = thickness, at: [0, 0, 0]}
      side1: {shape: face, diameter: = outside, innerDiameter: = bore, at: [0, 0, 0], axis: -z}
      side2: {shape: face, diameter: = outside, innerDiameter: = bore, at: [0, 0, = thickness]}

# These three have the features of the standard part that their sizes spell.
O-ring:
  words: [O-ring, AS568, ISO 3601, DIN 3771]
  unlike: [X-ring, quad, square, back-up, gland, groove, encapsulated, kit]
  variants: [NBR, FKM, EPDM, nitrile, viton, silicone, metric, inch, standard]
  onlyIfNamed: true
  needs: [inside, section]
  assumes: O-rings of round section
  designation: O-ring {inside}x{section}
  columns:
    name: {headers: [part number, part, dash number, dash no, dash, AS568, size]}
    inside: {headers: [actual ID, inside diameter, inner diameter, innendurchmesser, d1, ID, 内径]}
    section:
      headers: [actual CS, cross section, cross section diameter, CS, section, cord diameter, thickness,
                schnurstärke, width, W, w, d2, 线径]
    ringOutside: {headers: [actual OD, outside diameter, outer diameter, OD]}
  part: {}

key:
  words: [key, DIN 6885, ISO 773]
  unlike: [woodruff, taper, tapered, gib, hex, allen, keyway]
  variants: [parallel, feather, steel, DIN, ISO]
  onlyIfNamed: true
  needs: [width, height, length]
  assumes: parallel keys
  designation: key {width}x{height}x{length}
  columns:
    width: {headers: [width, key width, breite, b, W]}
    height: {headers: [height, key height, thickness, höhe, h]}
    length: {headers: [length, key length, länge, l, L]}
  part: {}

retaining ring:
  words: [retaining ring, circlip, snap ring, DIN 471, DIN 472]
  unlike: [spiral, wire, inverted, bowed, beveled, push-on]
  variants: [external, internal, steel, DIN]
  onlyIfNamed: true
  needs: [diameter, thickness]
  assumes: retaining rings of DIN 471 or DIN 472
  designation: circlip {diameter}x{thickness}
  columns:
    diameter:
      headers: [shaft diameter, bore diameter, housing diameter, nominal diameter, nominal size, shaft,
                bore, d1, size]
    thickness: {headers: [thickness, ring thickness, dicke, s, t]}
    groove: {headers: [groove diameter, groove dia, d2]}
  part: {}

# A row that gives a designation in place of sizes. Its features are those of the standard.
standard part:
  needs: [name]
  columns:
    standard: {headers: [standard, norm], unit: text}
    size: {headers: [size, dimensions, abmessung, größe], unit: text}
    outside: {}
    width: {}
    dynamicLoad: *dynamic
    staticLoad: *static
    speed: *speed
  part:
    ratings: {dynamicLoad: = dynamicLoad, staticLoad: = staticLoad, speed: = speed}
