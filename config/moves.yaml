# The moves that ship. docs/moves.md describes every field.
# Each key is a beat's pose. Angles are degrees; an arm is [pitch, roll, twist, bend] or a shape.
format: 2

shapes:
  down: [88, 16, -80, 12]
  low v: [80, 40, -80, 6]
  side: [10, 74, -80, 4]
  high v: [-62, 44, -60, 6]
  up: [-80, 16, -60, 8]
  forward: [2, 6, -80, 5]
  forward high: [-38, 14, -80, 6]
  forward low: [45, 12, -85, 8]
  back: [114, 26, -80, 8]
  across: [10, -6, -10, 42]
  across high: [-42, -2, -10, 22]
  across low: [45, -4, -20, 30]
  hip: [96, 52, -6, 74]
  guard: [50, 14, -80, 84]
  run front: [30, 12, -88, 80]
  run back: [112, 20, -88, 78]
  flex: [0, 72, -90, 84]
  hang: [0, 72, 75, 84]
  folded: [0, 60, 0, 84]
  wing: [100, 72, -5, 84]
  heart: [36, 16, -18, 80]
  round: [25, 26, -5, 52]
  crown: [-76, 42, 0, 58]
  open: [45, 56, -60, 24]
  offer: [50, 26, -105, 34, -60]
  shrug: [82, 30, -114, 84, -50]
  brow: [-48, 24, -35, 78]
  ear: [-32, 62, -50, 84]
  rack: [-5, 40, -85, 84]

# Each step is listed under the beat on which it lands. Lengths are centimetres, [forward, left].
steps:
  weight shift:
    3: {foot: right, lift: 0}
    7: {foot: left, lift: 0}
  toe taps:
    2: {foot: left, to: [4, 0]}
    3: {foot: left, to: [4, 0]}
    4: {foot: left}
    6: {foot: right, to: [4, 0]}
    7: {foot: right, to: [4, 0]}
    8: {foot: right}
  side taps:
    3: {foot: left, to: [0, 2.5]}
    4: {foot: left}
    7: {foot: right, to: [0, -2.5]}
    8: {foot: right}
  back taps:
    3: {foot: left, to: [-4, 0]}
    4: {foot: left}
    7: {foot: right, to: [-4, 0]}
    8: {foot: right}
  point:
    3: {foot: left, to: [4.5, 0.5]}
    4: {foot: left}
    7: {foot: right, to: [4.5, -0.5]}
    8: {foot: right}
  march:
    2: {foot: left, lift: 3.2, kick: [2, 0]}
    4: {foot: right, lift: 3.2, kick: [2, 0]}
    6: {foot: left, lift: 3.2, kick: [2, 0]}
    8: {foot: right, lift: 3.2, kick: [2, 0]}
  knee lifts:
    4: {foot: left, lift: 5, kick: [4, 0], beats: 2}
    8: {foot: right, lift: 5, kick: [4, 0], beats: 2}
  kicks:
    4: {foot: left, lift: 4, kick: [7, 0], beats: 2}
    8: {foot: right, lift: 4, kick: [7, 0], beats: 2}
  step touch:
    2: {foot: left, to: [0, 2.5]}
    4: {foot: right, to: [0, 2.5]}
    6: {foot: right}
    8: {foot: left}
  forward and back:
    2: {foot: left, to: [4.5, 0]}
    4: {foot: right, to: [4.5, 0]}
    6: {foot: right}
    8: {foot: left}
  v step:
    2: {foot: left, to: [3.5, 0.7]}
    4: {foot: right, to: [3.5, -0.7]}
    6: {foot: left}
    8: {foot: right}
  turn:
    2: {foot: left, to: [0, 1.5], turn: 18}
    4: {foot: right, to: [0, 1.5], turn: 18}
    6: {foot: right}
    8: {foot: left}

moves:
  nod:
    role: nod
    bounce: 5
    keys:
      - {head: [9, 15], crouch: 7}
      - {head: [-9, -2], crouch: 7}
  bow:
    role: bow
    keys:
      - {left: [62, 4, -22, 78], right: [108, 38, -60, 8], head: [0, 22], hands: 1, lean: 22, crouch: 8}
      - {arms: [62, 52, -100, 22], head: [0, -12], hands: 1, crouch: -6}
  groove:
    chord: N
    style: groove
    energy: 1
    steps: toe taps
    bounce: 12
    keys:
      - {left: [68, 18, -80, 75], right: [92, 16, -80, 50], head: [10, 8], crouch: 14, sway: 4}
      - {mirror: 1}
      - {left: [50, 30, -70, 84], right: [84, 28, -60, 66], head: [22, -6], hands: 0, crouch: 24, sway: 5, tilt: 3}
      - {mirror: 3}

  # One move for each chord. Major chords reach up and out; minor chords stay low or angular.
  raise the roof:
    chord: C:maj
    style: [groove, lively]
    energy: 3
    turns: true
    keys:
      - {arms: [-20, 45, -85, 85], head: [0, 10], hands: 0.5, crouch: 32}
      - {arms: [-78, 22, -60, 10], head: [0, -22], hands: 1, crouch: -10}
      - {arms: [-20, 45, -85, 85], head: [24, 8], hands: 0.5, crouch: 28, sway: 4}
      - {left: [-62, 56, -60, 10], right: [-78, 10, -60, 14], head: [-24, -16], hands: 1, crouch: 0, sway: -3, tilt: 5}
  disco point:
    chord: C#:maj
    style: groove
    energy: 3
    steps: side taps
    bounce: 8
    turns: true
    keys:
      - {left: [-55, 45, -80, 4], right: [95, 42, -10, 72], head: [35, -20], sway: -6, tilt: -4, crouch: 8}
      - {left: [45, 0, -30, 25], right: [95, 42, -10, 72], head: [-18, 18], sway: 4, crouch: 26, lean: 5}
      - {left: [-30, 68, -80, 4], right: [95, 42, -10, 72], head: [52, -8], sway: -6, tilt: -3, crouch: 6}
      - {left: [55, 8, -45, 62], right: [95, 42, -10, 72], head: [-8, 20], sway: 4, crouch: 34, lean: 7}
  overhead wave:
    chord: D:maj
    style: [ballad, groove]
    energy: 3
    steps: step touch
    bounce: 10
    keys:
      - {left: [-70, 52, -10, 6], right: [-70, 8, -10, 28], head: [18, -14], hands: 1, sway: 5, tilt: 6, crouch: 14}
      - {mirror: 1}
      - {left: [-60, 66, -10, 6], right: [-70, 22, -10, 36], head: [30, -4], hands: 1, sway: 5, tilt: 5, crouch: 24}
      - {mirror: 3}
  aeroplane:
    chord: Eb:maj
    style: groove
    energy: 2
    steps: turn
    bounce: 8
    keys:
      - {left: [5, 74, -80, 4], right: [5, 74, -80, 4], head: [0, -14], hands: 1, lean: 8, crouch: 8}
      - {left: [80, 58, -80, 4], right: [-60, 64, -80, 4], head: [32, 6], hands: 1, tilt: 9, sway: 2, crouch: 24}
      - {mirror: 1}
      - {mirror: 2}
  strongman:
    chord: E:maj
    style: groove
    energy: 3
    keys:
      - {arms: [0, 72, -90, 86], head: [50, 0], hands: 0, crouch: 34, sway: 3}
      - {arms: [45, 48, -35, 66], head: [0, -14], hands: 0, crouch: -4, lean: 5}
      - {mirror: 1}
      - {mirror: 2}
  clap:
    chord: F:maj
    style: [groove, lively]
    energy: 2
    steps: step touch
    keys:
      - {arms: [8, 50, -25, 25], head: [0, -12], hands: 1, crouch: 0, lean: -4}
      - {arms: [8, -2, -25, 40], head: [0, 14], hands: 1, crouch: 28, sway: 4}
      - {mirror: 1}
      - {mirror: 2}
  sky punch:
    chord: F#:maj
    style: lively
    energy: 3
    steps: march
    bounce: 14
    turns: true
    keys:
      - {left: [-75, 14, -70, 6], right: [35, 14, -88, 86], head: [20, -22], hands: 0, sway: 4, tilt: -5, crouch: 16}
      - {mirror: 1}
      - {arms: [25, 22, -88, 86], head: [0, 16], hands: 0, crouch: 36, lean: 5}
      - {arms: [-72, 26, -70, 8], head: [0, -24], hands: 0, crouch: -6}
  march:
    chord: G:maj
    style: [groove, lively]
    energy: 2
    steps: march
    bounce: 18
    turns: true
    keys:
      - {left: [15, 10, -90, 60], right: [116, 16, -90, 12], head: [-12, -6], hands: 0, sway: 6, crouch: 20}
      - {mirror: 1}
      - {left: [15, 10, -90, 60], right: [100, 16, -90, 20], head: [-12, -6], hands: 0, sway: 6, crouch: 20}
      - {left: [100, 12, -90, 8], right: [-5, 52, -50, 86], head: [-28, -12], hands: [0, 1], sway: -3, crouch: 0}
  star jump:
    chord: Ab:maj
    style: lively
    energy: 3
    turns: true
    keys:
      - {arms: [-48, 52, -80, 4], head: [0, -20], hands: 1, crouch: -12}
      - {arms: [62, 36, -80, 4], head: [0, 14], hands: 0, crouch: 42, lean: 4}
      - {left: [-48, 52, -80, 4], right: [10, 70, -80, 4], head: [26, -16], hands: 1, crouch: 4, tilt: -3}
      - {arms: [62, 20, -70, 50], head: [-12, 18], hands: 0, crouch: 40, lean: 7}
  archer:
    chord: A:maj
    style: groove
    energy: 2
    steps: turn
    bounce: 8
    turns: true
    keys:
      - {left: [-25, 72, -10, 4], right: [-5, 12, 0, 86], head: [62, -10], hands: [1, 0], sway: -6, tilt: -3, crouch: 22}
      - {left: [-10, 50, -10, 4], right: [-5, 0, 0, 40], head: [38, 4], hands: [1, 0], sway: 4, tilt: 2, crouch: 8}
      - {left: [-60, 52, -10, 4], right: [0, 55, 0, 86], head: [48, -22], hands: [1, 0], sway: -6, tilt: -6, crouch: 30}
      - {left: [-15, 60, -10, 4], right: [15, 70, -30, 10], head: [20, -6], hands: 1, sway: 3, crouch: 2}
  hello:
    chord: Bb:maj
    style: groove
    energy: 1
    steps: forward and back
    bounce: 12
    turns: true
    keys:
      - {left: [85, 14, -80, 20], right: [-60, 68, -25, 10], head: [-30, -10], hands: [0.2, 1], sway: -6, tilt: -3, crouch: 12}
      - {left: [78, 24, -80, 45], right: [-60, 50, -25, 76], head: [-8, 6], hands: [0.2, 1], sway: 4, tilt: 4, crouch: 14}
      - {left: [85, 14, -80, 20], right: [-40, 72, -25, 10], head: [-42, -4], hands: [0.2, 1], sway: -6, tilt: -5, crouch: 26}
      - {left: [40, 45, -85, 50], right: [-20, 30, -60, 70], head: [10, -12], hands: 1, sway: 4, tilt: 3, crouch: 4}
  letters:
    chord: B:maj
    style: groove
    energy: 3
    keys:
      - {arms: [-80, 42, 0, 4], head: [0, -18], hands: 1, crouch: -6}
      - {arms: [-80, 58, 0, 86], head: [0, 8], hands: 0.4, crouch: 30}
      - {left: [-15, 72, 0, 25], right: [-82, 22, 0, 45], head: [30, -8], hands: 1, tilt: 7, crouch: 10}
      - {arms: [-80, 14, 0, 22], head: [0, 0], hands: 1, crouch: 24}

  jab:
    chord: C:min
    style: lively
    energy: 2
    steps: forward and back
    bounce: 10
    turns: true
    keys:
      - {left: [-2, 0, -60, 4], right: [55, 8, -78, 88], head: [-10, 10], hands: 0, sway: -4, lean: 6, crouch: 30}
      - {mirror: 1}
      - {left: [20, 50, -10, 80], right: [55, 8, -78, 88], head: [-26, 14], hands: 0, sway: -4, tilt: -4, lean: 8, crouch: 40}
      - {left: [55, 12, -78, 88], right: [-25, 8, -88, 62], head: [6, -16], hands: 0, sway: 3, lean: -3, crouch: 6}
  scarecrow:
    chord: C#:min
    style: groove
    energy: 2
    steps: side taps
    bounce: 8
    keys:
      - {left: [0, 74, 75, 86], right: [0, 74, -75, 86], head: [-42, 4], hands: 1, sway: 5, tilt: 4, crouch: 14}
      - {arms: [0, 74, 0, 6], head: [0, 22], hands: 0, crouch: 34, lean: 4}
      - {mirror: 1}
      - {arms: [0, 74, 0, 80], head: [0, -18], hands: 0, crouch: 0}
  hula:
    chord: D:min
    style: [ballad, groove]
    energy: 2
    steps: step touch
    keys:
      - {left: [60, 66, -40, 18], right: [38, -4, -12, 68], head: [42, 6], hands: 1, sway: -7, tilt: 6, crouch: 26}
      - {mirror: 1}
      - {left: [5, 70, -40, 24], right: [-5, 2, -12, 68], head: [48, -12], hands: 1, sway: -7, tilt: 5, crouch: 6}
      - {mirror: 3}
  wings:
    chord: Eb:min
    style: lively
    energy: 2
    turns: true
    keys:
      - {arms: [100, 72, -5, 86], head: [0, -18], hands: 0, crouch: 4, lean: -3}
      - {arms: [100, 32, -42, 86], head: [0, 20], hands: 0, crouch: 40, lean: 9}
      - {left: [100, 74, -5, 86], right: [100, 48, -20, 86], head: [34, -14], hands: 0, crouch: 6, sway: 4, tilt: -5}
      - {arms: [112, 40, -30, 60], head: [-20, 22], hands: 1, crouch: 42, lean: 11, sway: -3}
  sleepwalker:
    chord: E:min
    style: groove
    energy: 1
    steps: forward and back
    bounce: 6
    keys:
      - {left: [-22, 24, 0, 6], right: [22, -10, 0, 6], head: [24, 18], hands: 1, sway: 6, tilt: 5, crouch: 12}
      - {mirror: 1}
      - {left: [-45, 40, 0, 12], right: [5, -6, 0, 12], head: [40, -14], hands: 1, sway: 4, tilt: 4, crouch: 22}
      - {mirror: 3}
  rowing:
    chord: F:min
    style: groove
    energy: 2
    turns: true
    keys:
      - {arms: [18, 6, -85, 6], head: [0, 14], hands: 0, lean: 14, crouch: 34}
      - {arms: [112, 18, -85, 86], head: [0, -16], hands: 0, lean: -6, crouch: 2}
      - {left: [18, 36, -85, 6], right: [25, -8, -70, 14], head: [28, 12], hands: 0, lean: 11, crouch: 34, sway: 4, tilt: 4}
      - {arms: [105, 34, -70, 86], head: [-22, -14], hands: 0, lean: -5, crouch: 4, sway: -3}
  hips:
    chord: F#:min
    style: groove
    energy: 1
    bounce: 8
    turns: true
    keys:
      - {left: [96, 50, -6, 78], right: [96, 42, -6, 62], head: [-40, -6], hands: 0, sway: 9, tilt: -7, crouch: 16}
      - {mirror: 1}
      - {left: [96, 50, -6, 78], right: [20, 62, -80, 70], head: [-34, -16], hands: [0, 1], sway: 8, tilt: -6, crouch: 6}
      - {left: [96, 42, -6, 62], right: [80, 52, -20, 50], head: [30, 12], hands: 0, sway: -8, tilt: 6, crouch: 32}
  peekaboo:
    chord: G:min
    style: groove
    energy: 1
    steps: toe taps
    keys:
      - {arms: [2, -4, -72, 82], head: [0, 18], hands: 1, crouch: 38, lean: 5}
      - {arms: [8, 42, -100, 78], head: [36, -12], hands: 1, crouch: 6, sway: 5, tilt: 4}
      - {mirror: 1}
      - {mirror: 2}
  skater:
    chord: Ab:min
    style: [groove, lively]
    energy: 2
    steps: step touch
    bounce: 14
    keys:
      - {left: [116, 50, -70, 6], right: [42, -6, -35, 48], head: [22, -20], lean: 11, sway: 5, crouch: 42}
      - {mirror: 1}
      - {left: [100, 66, -70, 6], right: [5, -4, -35, 40], head: [34, -22], lean: 6, sway: 5, tilt: -4, crouch: 22}
      - {mirror: 3}
  drummer:
    chord: A:min
    style: lively
    energy: 2
    steps: toe taps
    bounce: 8
    turns: true
    keys:
      - {left: [18, 28, -75, 86], right: [62, 20, -65, 30], head: [-16, 22], hands: 0, tilt: -4, lean: 4, crouch: 26}
      - {mirror: 1}
      - {left: [0, 48, -75, 86], right: [50, 4, -55, 36], head: [22, 16], hands: 0, tilt: 4, sway: 4, lean: 5, crouch: 34}
      - {left: [40, 30, -75, 60], right: [-35, 58, -70, 24], head: [-36, -16], hands: 0, tilt: -5, sway: -4, crouch: 6}
  penguin:
    chord: Bb:min
    style: lively
    energy: 1
    steps: march
    bounce: 10
    turns: true
    keys:
      - {left: [94, 12, 0, 3, -80], right: [94, 48, 0, 3, -80], head: [-18, -14], hands: 1, tilt: 8, sway: 3, crouch: 6}
      - {mirror: 1}
      - {arms: [94, 60, 0, 3, -80], head: [0, -24], hands: 1, crouch: -8, lean: -3}
      - {arms: [110, 16, 0, 3, -80], head: [26, 20], hands: 0, crouch: 30, lean: 9, sway: -3}
  lookout:
    chord: B:min
    style: groove
    energy: 1
    steps: turn
    turns: true
    keys:
      - {left: [-48, 22, -35, 80], right: [116, 22, -60, 10], head: [-48, -8], hands: [1, 0], sway: -6, lean: 5, crouch: 30}
      - {left: [-40, 48, -35, 84], right: [100, 50, -60, 10], head: [40, -12], hands: [1, 0], sway: 5, crouch: 4}
      - {left: [-48, 22, -35, 80], right: [100, 30, -60, 10], head: [-20, 12], hands: [1, 0], sway: -3, lean: 11, crouch: 40}
      - {left: [-20, 40, -50, 70], right: [-8, 30, -80, 4], head: [-34, -14], hands: [1, 0.3], sway: 4, crouch: 2}

  # Ballad: long, round arms that the eyes follow.
  breathe:
    style: ballad
    energy: 1
    steps: weight shift
    keys:
      - {arms: low v, head: [0, 4], hands: 0.6, crouch: 6}
      - {arms: [40, 62, -60, 20], head: [0, -16], hands: 1, crouch: -6, lean: -3}
      - {arms: round, head: [0, 2], hands: 0.8, crouch: 10}
      - {arms: [62, 20, -25, 40], head: [0, 20], hands: 0.4, crouch: 26, lean: 6}
  willow:
    style: ballad
    energy: 1
    steps: step touch
    keys:
      - {left: [70, 54, -60, 14], right: across low, head: [26, 8], hands: 0.8, sway: 6, tilt: 4, crouch: 12}
      - {left: [30, 70, -60, 20], right: [20, -4, -10, 48], head: [42, -8], hands: 1, sway: 7, tilt: 6, crouch: 4}
      - {mirror: 1}
      - {mirror: 2}
  cradle:
    style: ballad
    energy: 1
    mood: minor
    steps: weight shift
    keys:
      - {left: [48, 50, -14, 76], right: [44, 2, -14, 50], head: [22, 20], hands: 0.6, sway: 6, tilt: 4, crouch: 16}
      - {left: [30, 60, -14, 70], right: [26, -6, -14, 44], head: [34, 14], hands: 0.6, sway: 7, tilt: 6, crouch: 6}
      - {mirror: 1}
      - {mirror: 2}
  hand on heart:
    style: ballad
    energy: 1
    mood: minor
    steps: back taps
    turns: true
    keys:
      - {left: heart, right: down, head: [10, 20], hands: 0.8, crouch: 22, lean: 5}
      - {left: heart, right: offer, head: [-16, 6], hands: 1, sway: -4, crouch: 12}
      - {left: heart, right: [-10, 58, -80, 10], head: [-42, -14], hands: 1, sway: -6, tilt: -3, crouch: 0}
      - {left: [50, 30, -30, 60], right: low v, head: [-18, 10], hands: 0.6, crouch: 14}
  offering:
    style: ballad
    energy: 1
    mood: major
    steps: forward and back
    keys:
      - {arms: [66, 18, -70, 70], head: [0, 18], hands: 0.2, crouch: 22, lean: 4}
      - {arms: [30, 10, -100, 26, -60], head: [0, 0], hands: 1, crouch: 12, lean: 7}
      - {arms: [30, 58, -105, 16, -60], head: [0, -16], hands: 1, crouch: -4, lean: -3}
      - {arms: low v, head: [0, 6], hands: 0.6, crouch: 10}
  ripple:
    style: ballad
    energy: 1
    steps: side taps
    turns: true
    keys:
      - {left: [0, 72, -80, 50], right: [70, 52, 40, 20], head: [38, -8], hands: 1, sway: 4, tilt: -4, crouch: 8}
      - {left: [0, 72, 60, 40], right: [0, 72, 60, 40], head: [8, 8], hands: 0.5, crouch: 20}
      - {left: [70, 52, 40, 20], right: [0, 72, -80, 50], head: [-38, -8], hands: 1, sway: -4, tilt: 4, crouch: 8}
      - {arms: [40, 62, -20, 8], head: [-10, 4], hands: 0.8, crouch: 0}
  port de bras:
    style: ballad
    energy: 2
    mood: major
    steps: point
    keys:
      - {arms: [66, 24, -10, 36], head: [0, 16], hands: 0.7, crouch: 28}
      - {arms: round, head: [0, 2], hands: 0.7, crouch: 12}
      - {arms: crown, head: [0, -20], hands: 0.8, crouch: -8}
      - {arms: [20, 72, -20, 16], head: [30, -4], hands: 1, crouch: 6, sway: -3}
      - {left: [20, 72, -20, 16], right: round, head: [-18, 10], hands: 0.8, crouch: 24, sway: 3}
      - {left: [20, 72, -20, 16], right: crown, head: [28, -12], hands: 0.8, crouch: 4, tilt: 6}
      - {left: crown, right: [20, 72, -20, 16], head: [-28, -12], hands: 0.8, crouch: 8, tilt: -6}
      - {arms: open, head: [0, 0], hands: 1, crouch: 10}
  rainbow:
    style: ballad
    energy: 2
    mood: major
    steps: step touch
    turns: true
    keys:
      - {left: across low, right: low v, head: [-24, 16], hands: 1, sway: -4, crouch: 24}
      - {left: across high, right: low v, head: [-18, -14], hands: 1, sway: -3, tilt: -3, crouch: 8}
      - {left: high v, right: [70, 48, -60, 14], head: [24, -20], hands: 1, sway: 4, crouch: -2}
      - {left: [25, 72, -70, 8], right: open, head: [46, 0], hands: 1, sway: 6, tilt: 4, crouch: 14}
  swan:
    style: ballad
    energy: 2
    mood: minor
    steps: back taps
    keys:
      - {arms: [88, 34, 20, 8], head: [0, 20], hands: 0.4, crouch: 30, lean: 9}
      - {arms: [20, 72, 70, 40], head: [14, 2], hands: 0.7, crouch: 12, lean: 4}
      - {arms: [-66, 50, 40, 12], head: [0, -22], hands: 1, crouch: -8, lean: -3}
      - {arms: [0, 72, -60, 28], head: [-14, -4], hands: 1, crouch: 12}
  longing:
    style: ballad
    energy: 2
    mood: minor
    steps: point
    turns: true
    keys:
      - {left: heart, right: [60, 26, -40, 60], head: [0, 20], hands: 0.2, crouch: 26, lean: 6}
      - {left: [0, 24, -80, 24], right: low v, head: [18, 0], hands: 0.8, crouch: 16, lean: 6}
      - {left: [-38, 32, -80, 4], right: back, head: [28, -20], hands: 1, sway: 3, lean: 8, crouch: 6}
      - {left: rack, right: down, head: [-14, 12], hands: 0, sway: -3, crouch: 12}
  waltz frame:
    style: ballad
    energy: 2
    steps: turn
    turns: true
    keys:
      - {left: [-10, 66, -70, 50], right: round, head: [36, -10], hands: 0.6, sway: 5, tilt: 5, crouch: 28}
      - {left: [-35, 62, -60, 36], right: [10, 30, -5, 60], head: [44, -14], hands: 0.6, sway: 3, tilt: -3, crouch: 4}
      - {left: [20, 66, -70, 46], right: [-15, 34, -5, 56], head: [-14, -10], hands: 0.6, sway: -5, tilt: -5, crouch: 0}
      - {left: [0, 60, -70, 56], right: [35, 34, -5, 56], head: [12, 4], hands: 0.6, crouch: 16}
  gather:
    style: ballad
    energy: 2
    steps: v step
    keys:
      - {left: [40, 66, -80, 8], right: heart, head: [42, 8], hands: 1, sway: 6, tilt: 5, crouch: 22}
      - {left: round, right: [50, 34, -30, 60], head: [4, 14], hands: 0.3, crouch: 6}
      - {mirror: 1}
      - {mirror: 2}
  candle:
    style: ballad
    energy: 2
    steps: weight shift
    turns: true
    keys:
      - {left: [-66, 52, -30, 14], right: heart, head: [26, -18], hands: [0.2, 0.8], sway: 6, tilt: 5, crouch: 12}
      - {left: [-70, 16, -10, 36], right: heart, head: [-6, -20], hands: [0.2, 0.8], sway: -6, tilt: -5, crouch: 14}
      - {left: [-58, 62, -30, 10], right: heart, head: [36, -12], hands: [0.2, 0.8], sway: 6, tilt: 6, crouch: 20}
      - {left: [-40, 22, -20, 44], right: open, head: [-14, -4], hands: 0.6, sway: -4, tilt: -3, crouch: 8}
  sunrise:
    style: ballad
    energy: 3
    mood: major
    steps: forward and back
    keys:
      - {arms: [55, 10, -60, 20], head: [0, 22], hands: 0.2, crouch: 36, lean: 9}
      - {arms: [0, 6, -80, 30], head: [0, 2], hands: 0.5, crouch: 18, lean: 3}
      - {arms: up, head: [0, -24], hands: 1, crouch: -8, lean: -4}
      - {arms: [-20, 72, -80, 6], head: [0, -12], hands: 1, crouch: 4}
  soar:
    style: ballad
    energy: 3
    steps: knee lifts
    turns: true
    keys:
      - {arms: low v, head: [0, 14], hands: 0.6, crouch: 28, lean: 5}
      - {arms: [20, 72, -20, 20], head: [-16, 0], hands: 1, crouch: 12, sway: -4}
      - {left: forward high, right: [-20, 72, -60, 6], head: [14, -20], hands: 1, crouch: -2, sway: -5, tilt: -4}
      - {arms: open, head: [6, 2], hands: 0.8, crouch: 12}
  lament:
    style: ballad
    energy: 3
    mood: minor
    steps: turn
    turns: true
    keys:
      - {left: brow, right: back, head: [-30, -18], hands: 1, sway: 5, tilt: -5, lean: -4, crouch: 6}
      - {left: high v, right: [70, 60, -70, 8], head: [26, -20], hands: 1, sway: 3, tilt: 3, crouch: 0}
      - {arms: rack, head: [0, 6], hands: 0, crouch: 20}
      - {arms: [55, 14, -60, 70], head: [-16, 22], hands: 0, lean: 11, crouch: 38}

  # Groove: hips, shoulders and a bounce in the knees.
  finger snaps:
    style: groove
    energy: 1
    steps: step touch
    bounce: 12
    keys:
      - {left: [80, 40, -80, 50], right: [62, 8, -50, 60], head: [14, -4], hands: 0.9, sway: 5, crouch: 10}
      - {left: [40, 52, -95, 84], right: [40, 2, -45, 76], head: [30, 14], hands: 0, sway: 6, tilt: 4, crouch: 26}
      - {mirror: 1}
      - {mirror: 2}
  shrug:
    style: groove
    energy: 1
    steps: side taps
    bounce: 10
    turns: true
    keys:
      - {arms: shrug, head: [24, -10], hands: 1, tilt: 5, crouch: 2}
      - {arms: [90, 20, -70, 36], head: [0, 14], hands: 0.3, crouch: 26}
      - {left: [55, 52, -114, 80, -50], right: hip, head: [38, -8], hands: [1, 0], sway: -5, tilt: -3, crouch: 6}
      - {left: [84, 28, -80, 44], right: hip, head: [-8, 14], hands: 0.3, sway: 3, crouch: 24}
  hitchhiker:
    style: groove
    energy: 2
    mood: major
    steps: side taps
    bounce: 8
    turns: true
    keys:
      - {left: [40, 8, -50, 62], right: hip, head: [-12, 12], hands: 0, sway: -4, lean: 5, crouch: 26}
      - {left: [5, 60, -112, 84], right: hip, head: [40, -12], hands: 0, sway: 6, tilt: -4, crouch: 6}
      - {left: [45, 14, -55, 56], right: hip, head: [-4, 12], hands: 0, sway: -4, lean: 5, crouch: 28}
      - {left: [-25, 68, -100, 70], right: hip, head: [48, -16], hands: 0, sway: 7, tilt: -5, crouch: 4}
  hand roll:
    style: groove
    energy: 2
    steps: v step
    bounce: 8
    turns: true
    keys:
      - {left: [5, 26, -5, 74], right: [48, 26, -8, 70], head: [-10, 14], hands: 0, lean: 6, crouch: 28}
      - {left: [48, 26, -8, 70], right: [5, 26, -5, 74], head: [10, 10], hands: 0, lean: 3, crouch: 18}
      - {left: [-20, 30, -5, 74], right: [25, 26, -8, 70], head: [-6, -4], hands: 0, crouch: 8}
      - {left: high v, right: [40, 30, -10, 76], head: [36, -20], hands: [1, 0], sway: -5, tilt: -4, crouch: 2}
  lasso:
    style: groove
    energy: 3
    mood: major
    steps: turn
    bounce: 12
    turns: true
    keys:
      - {left: [-50, 62, -70, 60], right: hip, head: [20, -16], hands: 0, sway: 6, crouch: 24}
      - {left: [-84, 26, -40, 44], right: hip, head: [4, -22], hands: 0, sway: -5, crouch: 12}
      - {left: [-50, 62, -70, 60], right: hip, head: [20, -16], hands: 0, sway: 6, crouch: 24}
      - {left: [-8, 22, -80, 4], right: [100, 56, -6, 60], head: [16, 6], hands: [1, 0], sway: -3, lean: 9, crouch: 30}
  right angles:
    style: groove
    energy: 2
    mood: minor
    steps: march
    keys:
      - {left: flex, right: folded, head: [44, 0], hands: 1, crouch: 18}
      - {left: side, right: flex, head: [-44, 0], hands: 1, crouch: 6, tilt: 4}
      - {arms: [0, 14, -88, 84], head: [0, 14], hands: 1, crouch: 28}
      - {arms: folded, head: [0, -12], hands: 1, crouch: 4}
      - {mirror: 1}
      - {mirror: 2}
      - {arms: hang, head: [0, 20], hands: 0, crouch: 30, lean: 5}
      - {arms: [0, 72, 0, 6], head: [0, -12], hands: 1, crouch: 2}
  window cleaner:
    style: groove
    energy: 2
    steps: step touch
    bounce: 14
    keys:
      - {left: [-10, 46, -105, 66, 60], right: [-5, 0, -50, 62, 60], head: [28, -6], hands: 1, sway: 6, tilt: 4, crouch: 16}
      - {mirror: 1}
      - {left: [40, 50, -105, 70, 60], right: [36, 2, -50, 66, 60], head: [28, 14], hands: 1, sway: 6, tilt: 4, crouch: 34}
      - {mirror: 3}
  tug of war:
    style: groove
    energy: 3
    mood: minor
    steps: forward and back
    turns: true
    keys:
      - {left: [0, 40, -80, 6], right: [10, -6, -40, 30], head: [32, 4], hands: 1, sway: 5, lean: 8, crouch: 16}
      - {left: [55, 8, -50, 70], right: [100, 44, -30, 82], head: [20, -12], hands: 0, sway: -6, tilt: -5, lean: -4, crouch: 32}
      - {left: [-40, 40, -80, 6], right: [-25, -4, -40, 30], head: [30, -18], hands: 1, sway: 5, crouch: 4}
      - {left: guard, right: [90, 40, -50, 82], head: [10, 14], hands: 0, sway: -6, tilt: -4, crouch: 36}
  strut:
    style: groove
    energy: 3
    steps: knee lifts
    bounce: 8
    turns: true
    keys:
      - {arms: hip, head: [-24, -8], hands: 0, sway: 4, crouch: 24}
      - {left: run back, right: run front, head: [10, 8], hands: 0, sway: -4, crouch: 14}
      - {left: flex, right: high v, head: [-30, -18], hands: [0, 1], sway: -5, tilt: -3, crouch: 2}
      - {left: low v, right: [20, 60, -70, 40], head: [16, 12], hands: 1, crouch: 24}

  # Lively: short, straight strokes that keep up with a fast beat.
  jog:
    style: lively
    energy: 1
    steps: march
    bounce: 14
    keys:
      - {left: run front, right: run back, head: [-12, 6], hands: 0, sway: 3, lean: 5, crouch: 22}
      - {mirror: 1}
  twist:
    style: lively
    energy: 1
    mood: major
    bounce: 6
    keys:
      - {left: [90, 52, -70, 70], right: [50, 2, -45, 72], head: [-18, 0], hands: 0, sway: -5, tilt: 3, crouch: 10}
      - {left: [50, 2, -45, 72], right: [90, 52, -70, 70], head: [18, 6], hands: 0, sway: 5, tilt: -3, crouch: 24}
      - {left: [90, 52, -70, 70], right: [50, 2, -45, 72], head: [-18, 12], hands: 0, sway: -5, tilt: 3, crouch: 40, lean: 5}
      - {left: [50, 2, -45, 72], right: [90, 52, -70, 70], head: [18, -6], hands: 0, sway: 5, tilt: -3, crouch: 22}
  maracas:
    style: lively
    energy: 1
    steps: side taps
    bounce: 10
    turns: true
    keys:
      - {left: [20, 44, -95, 84], right: [66, 30, -90, 44], head: [22, -8], hands: 0, sway: -4, crouch: 12}
      - {left: [66, 40, -90, 40], right: [24, 30, -90, 84], head: [8, 10], hands: 0, sway: 4, crouch: 22}
      - {left: [-25, 56, -85, 70], right: [60, 26, -90, 50], head: [32, -16], hands: 0, sway: -4, tilt: -3, crouch: 8}
      - {arms: [50, 36, -90, 56], head: [0, 12], hands: 0, crouch: 26}
  hand jive:
    style: lively
    energy: 1
    steps: toe taps
    bounce: 10
    turns: true
    keys:
      - {arms: [62, 22, -70, 30], head: [0, 16], hands: 1, lean: 6, crouch: 30}
      - {arms: [25, 4, -35, 46], head: [0, -6], hands: 1, crouch: 8}
      - {left: [5, 20, -5, 62], right: [45, 20, -8, 62], head: [-16, 8], hands: 0, sway: 4, crouch: 22}
      - {left: [5, 52, -105, 84], right: [60, 30, -30, 66], head: [32, -12], hands: 0, sway: -4, crouch: 6}
  charleston:
    style: lively
    energy: 2
    mood: major
    steps: kicks
    bounce: 8
    turns: true
    keys:
      - {left: [40, 30, -80, 20, 60], right: [105, 40, -80, 20, 60], head: [-14, 6], hands: 1, crouch: 22}
      - {left: [70, 52, -80, 30, 60], right: [70, 46, -80, 30, 60], head: [6, 12], hands: 1, sway: -4, crouch: 14}
      - {left: back, right: [-10, 12, -80, 20, 60], head: [20, -14], hands: 1, sway: -4, lean: -3, crouch: 4}
      - {left: [60, 44, -80, 40, 60], right: [60, 30, -80, 50, 60], head: [0, 10], hands: 1, crouch: 24}
  swim:
    style: lively
    energy: 2
    steps: forward and back
    bounce: 8
    keys:
      - {left: [-25, 10, -60, 8], right: [70, 50, -30, 76], head: [-30, -6], hands: 1, tilt: -4, lean: 6, crouch: 22}
      - {mirror: 1}
      - {arms: [-10, 4, -20, 26], head: [0, 16], hands: 1, lean: 9, crouch: 32}
      - {arms: [30, 68, -20, 20], head: [0, -18], hands: 1, crouch: 4}
  air guitar:
    style: lively
    energy: 2
    mood: minor
    steps: point
    turns: true
    keys:
      - {left: [30, 62, -100, 50], right: [30, 24, -30, 78], head: [30, -12], hands: 0.3, tilt: -3, lean: -3, crouch: 10}
      - {left: [42, 58, -100, 44], right: [70, 22, -40, 40], head: [22, 20], hands: 0.3, lean: 7, crouch: 32}
      - {left: [10, 66, -100, 56], right: [-20, 44, -50, 50], head: [30, -16], hands: 0.3, tilt: -5, lean: -4, crouch: 8}
      - {left: [46, 56, -100, 40], right: [66, 24, -40, 36], head: [14, 20], hands: 0.3, lean: 9, crouch: 36}
  pompoms:
    style: lively
    energy: 3
    mood: major
    steps: v step
    keys:
      - {left: high v, right: rack, head: [26, -18], hands: 0, crouch: 8, sway: 3}
      - {mirror: 1}
      - {arms: guard, head: [0, 12], hands: 0, crouch: 30}
      - {arms: high v, head: [0, -22], hands: 1, crouch: -2}
      - {left: side, right: up, head: [40, -6], hands: 0, crouch: 16, tilt: 3}
      - {mirror: 5}
      - {arms: [10, 2, -35, 46], head: [0, 8], hands: 0, crouch: 28}
      - {arms: [-30, 66, -70, 6], head: [0, -18], hands: 1, crouch: 2}
  fist pump:
    style: lively
    energy: 3
    steps: toe taps
    turns: true
    keys:
      - {left: [-72, 24, -70, 8], right: hip, head: [14, -22], hands: 0, crouch: 0, tilt: -3}
      - {left: rack, right: hip, head: [8, 16], hands: 0, crouch: 32, lean: 4}
      - {left: [-66, 36, -70, 8], right: hip, head: [22, -22], hands: 0, crouch: 0, tilt: -4}
      - {arms: [20, 36, -85, 84], head: [0, 16], hands: 0, crouch: 32, lean: 4}
  headbanger:
    style: lively
    energy: 3
    mood: minor
    turns: true
    keys:
      - {arms: [10, 24, -85, 30], head: [0, 24], hands: 0, lean: 4, crouch: 26}
      - {arms: [-40, 40, -85, 70], head: [0, -22], hands: 0.6, lean: 0, crouch: 10}
      - {left: [5, 40, -85, 20], right: [30, 10, -85, 50], head: [22, 20], hands: 0, lean: 4, sway: 3, crouch: 26}
      - {left: high v, right: rack, head: [-10, -22], hands: 0.6, lean: 0, crouch: 10}
  high kicks:
    style: lively
    energy: 3
    steps: kicks
    bounce: 6
    turns: true
    keys:
      - {arms: folded, head: [0, 10], hands: 0, crouch: 26}
      - {arms: side, head: [-20, -4], hands: 1, sway: -3, crouch: 12}
      - {arms: high v, head: [18, -20], hands: 1, sway: -4, crouch: 2}
      - {arms: [5, 66, -40, 40], head: [0, 8], hands: 0.5, crouch: 22}
  knees up:
    style: lively
    energy: 2
    steps: knee lifts
    bounce: 6
    turns: true
    keys:
      - {arms: [-55, 30, -70, 30], head: [0, -16], hands: 1, crouch: 16}
      - {arms: rack, head: [-10, 0], hands: 0.5, sway: -3, crouch: 8}
      - {left: [80, 40, -85, 80], right: run front, head: [18, 16], hands: 0, sway: -4, lean: 4, crouch: 10}
      - {arms: [10, 34, -85, 70], head: [0, -4], hands: 0.5, crouch: 22}

  # Endings take the last two bars of a phrase. Each gathers itself, then peaks on beat 7.
  blossom:
    role: ending
    style: ballad
    mood: major
    steps: forward and back
    keys:
      - {left: open, right: heart, head: [30, 6], hands: 0.8, sway: 5, crouch: 16}
      - {mirror: 1}
      - {arms: round, head: [0, 10], hands: 0.5, crouch: 20}
      - {arms: [55, 16, -50, 66], head: [0, 22], hands: 0, lean: 9, crouch: 36}
      - {arms: [0, 10, -80, 70], head: [0, 6], hands: 0.3, crouch: 24}
      - {arms: crown, head: [0, -14], hands: 0.6, crouch: 6}
      - {arms: [-52, 58, -70, 4], head: [0, -26], hands: 1, lean: -4, crouch: -10}
      - {arms: open, head: [0, 0], hands: 1, crouch: 12}
  curtsy:
    role: ending
    style: ballad
    keys:
      - {left: crown, right: open, head: [-26, -10], hands: 0.8, sway: 5, tilt: -5, crouch: 8}
      - {arms: side, head: [0, -4], hands: 1, crouch: 18}
      - {mirror: 1}
      - {arms: round, head: [0, 4], hands: 0.8, crouch: 12}
      - {arms: [-35, 60, -60, 12], head: [0, -20], hands: 1, crouch: -8}
      - {arms: [50, 62, -60, 10], head: [0, 6], hands: 1, lean: 6, crouch: 20}
      - {arms: [100, 52, -60, 8], head: [0, 24], hands: 1, lean: 16, crouch: 46}
      - {arms: low v, head: [0, 0], hands: 0.6, lean: 4, crouch: 16}
  falling leaf:
    role: ending
    style: ballad
    mood: minor
    steps: back taps
    keys:
      - {left: high v, right: across high, head: [28, -20], hands: 1, sway: 5, tilt: 4, crouch: 0}
      - {mirror: 1}
      - {left: side, right: across, head: [36, 0], hands: 1, sway: 6, tilt: 4, crouch: 14}
      - {mirror: 3}
      - {left: low v, right: across low, head: [24, 16], hands: 0.6, sway: 5, crouch: 28}
      - {arms: [-10, 40, -70, 40], head: [0, -8], hands: 0.6, crouch: 12}
      - {left: forward high, right: heart, head: [12, -24], hands: 1, lean: 4, crouch: -4}
      - {left: offer, right: heart, head: [4, 12], hands: 0.5, crouch: 16}
  ta-da:
    role: ending
    style: [groove, lively]
    mood: major
    steps: point
    keys:
      - {left: [5, 26, -5, 74], right: [48, 26, -8, 70], head: [-14, 12], hands: 0, sway: 4, crouch: 24}
      - {mirror: 1}
      - {left: open, right: heart, head: [34, -6], hands: 1, sway: -4, crouch: 8}
      - {arms: guard, head: [0, 12], hands: 0, crouch: 26}
      - {arms: [20, 50, -60, 50], head: [0, -4], hands: 0.5, crouch: 14}
      - {arms: [30, 14, -60, 80], head: [0, 22], hands: 0, lean: 8, crouch: 38}
      - {left: [-58, 52, -70, 4], right: [60, 58, -80, 4], head: [-26, -20], hands: 1, sway: 4, tilt: -6, crouch: -2}
      - {left: [-35, 60, -70, 24], right: [66, 46, -80, 24], head: [-10, -6], hands: 1, crouch: 14}
  get down:
    role: ending
    style: [groove, lively]
    keys:
      - {left: run front, right: low v, head: [20, 0], hands: 0, sway: 5, crouch: 10}
      - {left: low v, right: run front, head: [-20, 6], hands: 0, sway: -5, crouch: 22}
      - {left: run front, right: low v, head: [20, 12], hands: 0, sway: 5, lean: 5, crouch: 36}
      - {left: low v, right: run front, head: [-20, 16], hands: 0, sway: -4, lean: 8, crouch: 48}
      - {arms: [60, 40, -80, 20], head: [0, 22], hands: 1, lean: 12, crouch: 56}
      - {arms: rack, head: [0, 4], hands: 0, lean: 4, crouch: 30}
      - {arms: high v, head: [0, -26], hands: 1, lean: -3, crouch: -10}
      - {arms: [-10, 66, -80, 40], head: [0, -6], hands: 1, crouch: 14}
  clock:
    role: ending
    style: [groove, lively]
    mood: minor
    steps: march
    keys:
      - {left: low v, right: down, head: [24, 18], hands: 1, crouch: 26}
      - {left: side, right: low v, head: [44, 0], hands: 1, crouch: 12}
      - {left: high v, right: side, head: [26, -18], hands: 1, crouch: 20, tilt: -4}
      - {left: up, right: high v, head: [-10, -22], hands: 1, crouch: 6}
      - {left: rack, right: side, head: [-44, 0], hands: 0, crouch: 22, tilt: -3}
      - {arms: guard, head: [0, 18], hands: 0, lean: 5, crouch: 32}
      - {left: [-20, 40, -10, 84], right: [-35, 66, -60, 4], head: [20, 20], hands: 1, tilt: 6, lean: 5, crouch: 16}
      - {arms: [20, 50, -40, 50], head: [0, 0], hands: 0.5, crouch: 10}
  salute:
    role: ending
    style: [groove, lively]
    steps: turn
    keys:
      - {left: forward, right: hip, head: [8, 0], hands: 0, crouch: 20}
      - {left: [0, 40, -80, 4], right: hip, head: [32, -6], hands: 0, sway: 4, crouch: 8}
      - {left: side, right: hip, head: [52, 4], hands: 0, sway: 5, crouch: 22}
      - {left: flex, right: wing, head: [20, -10], hands: 0, crouch: 6}
      - {arms: hip, head: [-20, 12], hands: 0, sway: -4, crouch: 28}
      - {left: hip, right: [20, 40, -60, 70], head: [0, 16], hands: 0, crouch: 32}
      - {left: hip, right: brow, head: [10, -16], hands: [0, 1], lean: -3, crouch: -6}
      - {left: hip, right: high v, head: [-26, -16], hands: [0, 1], sway: 3, crouch: 10}

  # A hit meets the music when it comes back after a break. Its first key is the big one.
  open up:
    role: hit
    style: ballad
    turns: true
    keys:
      - {arms: [-52, 56, -70, 4], head: [0, -26], hands: 1, lean: -4, crouch: -10}
      - {arms: side, head: [0, -8], hands: 1, crouch: 10}
      - {left: high v, right: round, head: [28, -16], hands: 1, sway: 5, tilt: -3, crouch: 6}
      - {arms: open, head: [0, 8], hands: 0.8, crouch: 24}
  burst:
    role: hit
    style: [groove, lively]
    turns: true
    keys:
      - {arms: high v, head: [0, -26], hands: 1, lean: -3, crouch: -10}
      - {arms: rack, head: [0, 18], hands: 0, lean: 6, crouch: 40}
      - {left: high v, right: side, head: [28, -20], hands: 1, sway: 4, tilt: -4, crouch: 0}
      - {arms: [15, 30, -85, 84], head: [0, 18], hands: 0, lean: 6, crouch: 40}
