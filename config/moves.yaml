# One move for each chord, and one (N) for a beat with no chord. Each key is a beat's pose.
# Angles are degrees; an arm is [pitch, roll, twist, bend]. docs/moves.md has the details.
# Major chords reach up and out; minor chords stay low, close or angular.
format: 1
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
    bounce: 12
    keys:
      - {left: [68, 18, -80, 75], right: [92, 16, -80, 50], head: [10, 8], crouch: 14, sway: 4}
      - {mirror: 1}
      - {left: [50, 30, -70, 84], right: [84, 28, -60, 66], head: [22, -6], hands: 0, crouch: 24, sway: 5, tilt: 3}
      - {mirror: 3}

  raise the roof:
    chord: C:maj
    turns: true
    keys:
      - {arms: [-20, 45, -85, 85], head: [0, 10], hands: 0.5, crouch: 32}
      - {arms: [-78, 22, -60, 10], head: [0, -22], hands: 1, crouch: -10}
      - {arms: [-20, 45, -85, 85], head: [24, 8], hands: 0.5, crouch: 28, sway: 4}
      - {left: [-62, 56, -60, 10], right: [-78, 10, -60, 14], head: [-24, -16], hands: 1, crouch: 0, sway: -3, tilt: 5}
  disco point:
    chord: C#:maj
    bounce: 8
    turns: true
    keys:
      - {left: [-55, 45, -80, 4], right: [95, 42, -10, 72], head: [35, -20], sway: -6, tilt: -4, crouch: 8}
      - {left: [45, 0, -30, 25], right: [95, 42, -10, 72], head: [-18, 18], sway: 4, crouch: 26, lean: 5}
      - {left: [-30, 68, -80, 4], right: [95, 42, -10, 72], head: [52, -8], sway: -6, tilt: -3, crouch: 6}
      - {left: [55, 8, -45, 62], right: [95, 42, -10, 72], head: [-8, 20], sway: 4, crouch: 34, lean: 7}
  overhead wave:
    chord: D:maj
    bounce: 10
    keys:
      - {left: [-70, 52, -10, 6], right: [-70, 8, -10, 28], head: [18, -14], hands: 1, sway: 5, tilt: 6, crouch: 14}
      - {mirror: 1}
      - {left: [-60, 66, -10, 6], right: [-70, 22, -10, 36], head: [30, -4], hands: 1, sway: 5, tilt: 5, crouch: 24}
      - {mirror: 3}
  aeroplane:
    chord: Eb:maj
    bounce: 8
    keys:
      - {left: [5, 74, -80, 4], right: [5, 74, -80, 4], head: [0, -14], hands: 1, lean: 8, crouch: 8}
      - {left: [80, 58, -80, 4], right: [-60, 64, -80, 4], head: [32, 6], hands: 1, tilt: 9, sway: 2, crouch: 24}
      - {mirror: 1}
      - {mirror: 2}
  strongman:
    chord: E:maj
    keys:
      - {arms: [0, 72, -90, 86], head: [50, 0], hands: 0, crouch: 34, sway: 3}
      - {arms: [45, 48, -35, 66], head: [0, -14], hands: 0, crouch: -4, lean: 5}
      - {mirror: 1}
      - {mirror: 2}
  clap:
    chord: F:maj
    keys:
      - {arms: [8, 50, -25, 25], head: [0, -12], hands: 1, crouch: 0, lean: -4}
      - {arms: [8, -2, -25, 40], head: [0, 14], hands: 1, crouch: 28, sway: 4}
      - {mirror: 1}
      - {mirror: 2}
  sky punch:
    chord: F#:maj
    bounce: 14
    turns: true
    keys:
      - {left: [-75, 14, -70, 6], right: [35, 14, -88, 86], head: [20, -22], hands: 0, sway: 4, tilt: -5, crouch: 16}
      - {mirror: 1}
      - {arms: [25, 22, -88, 86], head: [0, 16], hands: 0, crouch: 36, lean: 5}
      - {arms: [-72, 26, -70, 8], head: [0, -24], hands: 0, crouch: -6}
  march:
    chord: G:maj
    bounce: 18
    turns: true
    keys:
      - {left: [15, 10, -90, 60], right: [116, 16, -90, 12], head: [-12, -6], hands: 0, sway: 6, crouch: 20}
      - {mirror: 1}
      - {left: [15, 10, -90, 60], right: [100, 16, -90, 20], head: [-12, -6], hands: 0, sway: 6, crouch: 20}
      - {left: [100, 12, -90, 8], right: [-5, 52, -50, 86], head: [-28, -12], hands: [0, 1], sway: -3, crouch: 0}
  star jump:
    chord: Ab:maj
    turns: true
    keys:
      - {arms: [-48, 52, -80, 4], head: [0, -20], hands: 1, crouch: -12}
      - {arms: [62, 36, -80, 4], head: [0, 14], hands: 0, crouch: 42, lean: 4}
      - {left: [-48, 52, -80, 4], right: [10, 70, -80, 4], head: [26, -16], hands: 1, crouch: 4, tilt: -3}
      - {arms: [62, 20, -70, 50], head: [-12, 18], hands: 0, crouch: 40, lean: 7}
  archer:
    chord: A:maj
    bounce: 8
    turns: true
    keys:
      - {left: [-25, 72, -10, 4], right: [-5, 12, 0, 86], head: [62, -10], hands: [1, 0], sway: -6, tilt: -3, crouch: 22}
      - {left: [-10, 50, -10, 4], right: [-5, 0, 0, 40], head: [38, 4], hands: [1, 0], sway: 4, tilt: 2, crouch: 8}
      - {left: [-60, 52, -10, 4], right: [0, 55, 0, 86], head: [48, -22], hands: [1, 0], sway: -6, tilt: -6, crouch: 30}
      - {left: [-15, 60, -10, 4], right: [15, 70, -30, 10], head: [20, -6], hands: 1, sway: 3, crouch: 2}
  hello:
    chord: Bb:maj
    bounce: 12
    turns: true
    keys:
      - {left: [85, 14, -80, 20], right: [-60, 68, -25, 10], head: [-30, -10], hands: [0.2, 1], sway: -6, tilt: -3, crouch: 12}
      - {left: [78, 24, -80, 45], right: [-60, 50, -25, 76], head: [-8, 6], hands: [0.2, 1], sway: 4, tilt: 4, crouch: 14}
      - {left: [85, 14, -80, 20], right: [-40, 72, -25, 10], head: [-42, -4], hands: [0.2, 1], sway: -6, tilt: -5, crouch: 26}
      - {left: [40, 45, -85, 50], right: [-20, 30, -60, 70], head: [10, -12], hands: 1, sway: 4, tilt: 3, crouch: 4}
  letters:
    chord: B:maj
    keys:
      - {arms: [-80, 42, 0, 4], head: [0, -18], hands: 1, crouch: -6}
      - {arms: [-80, 58, 0, 86], head: [0, 8], hands: 0.4, crouch: 30}
      - {left: [-15, 72, 0, 25], right: [-82, 22, 0, 45], head: [30, -8], hands: 1, tilt: 7, crouch: 10}
      - {arms: [-80, 14, 0, 22], head: [0, 0], hands: 1, crouch: 24}

  jab:
    chord: C:min
    bounce: 10
    turns: true
    keys:
      - {left: [-2, 0, -60, 4], right: [55, 8, -78, 88], head: [-10, 10], hands: 0, sway: -4, lean: 6, crouch: 30}
      - {mirror: 1}
      - {left: [20, 50, -10, 80], right: [55, 8, -78, 88], head: [-26, 14], hands: 0, sway: -4, tilt: -4, lean: 8, crouch: 40}
      - {left: [55, 12, -78, 88], right: [-25, 8, -88, 62], head: [6, -16], hands: 0, sway: 3, lean: -3, crouch: 6}
  scarecrow:
    chord: C#:min
    bounce: 8
    keys:
      - {left: [0, 74, 75, 86], right: [0, 74, -75, 86], head: [-42, 4], hands: 1, sway: 5, tilt: 4, crouch: 14}
      - {arms: [0, 74, 0, 6], head: [0, 22], hands: 0, crouch: 34, lean: 4}
      - {mirror: 1}
      - {arms: [0, 74, 0, 80], head: [0, -18], hands: 0, crouch: 0}
  hula:
    chord: D:min
    keys:
      - {left: [60, 66, -40, 18], right: [38, -4, -12, 68], head: [42, 6], hands: 1, sway: -7, tilt: 6, crouch: 26}
      - {mirror: 1}
      - {left: [5, 70, -40, 24], right: [-5, 2, -12, 68], head: [48, -12], hands: 1, sway: -7, tilt: 5, crouch: 6}
      - {mirror: 3}
  wings:
    chord: Eb:min
    turns: true
    keys:
      - {arms: [100, 72, -5, 86], head: [0, -18], hands: 0, crouch: 4, lean: -3}
      - {arms: [100, 32, -42, 86], head: [0, 20], hands: 0, crouch: 40, lean: 9}
      - {left: [100, 74, -5, 86], right: [100, 48, -20, 86], head: [34, -14], hands: 0, crouch: 6, sway: 4, tilt: -5}
      - {arms: [112, 40, -30, 60], head: [-20, 22], hands: 1, crouch: 42, lean: 11, sway: -3}
  sleepwalker:
    chord: E:min
    bounce: 6
    keys:
      - {left: [-22, 24, 0, 6], right: [22, -10, 0, 6], head: [24, 18], hands: 1, sway: 6, tilt: 5, crouch: 12}
      - {mirror: 1}
      - {left: [-45, 40, 0, 12], right: [5, -6, 0, 12], head: [40, -14], hands: 1, sway: 4, tilt: 4, crouch: 22}
      - {mirror: 3}
  rowing:
    chord: F:min
    turns: true
    keys:
      - {arms: [18, 6, -85, 6], head: [0, 14], hands: 0, lean: 14, crouch: 34}
      - {arms: [112, 18, -85, 86], head: [0, -16], hands: 0, lean: -6, crouch: 2}
      - {left: [18, 36, -85, 6], right: [25, -8, -70, 14], head: [28, 12], hands: 0, lean: 11, crouch: 34, sway: 4, tilt: 4}
      - {arms: [105, 34, -70, 86], head: [-22, -14], hands: 0, lean: -5, crouch: 4, sway: -3}
  hips:
    chord: F#:min
    bounce: 8
    turns: true
    keys:
      - {left: [96, 50, -6, 78], right: [96, 42, -6, 62], head: [-40, -6], hands: 0, sway: 9, tilt: -7, crouch: 16}
      - {mirror: 1}
      - {left: [96, 50, -6, 78], right: [20, 62, -80, 70], head: [-34, -16], hands: [0, 1], sway: 8, tilt: -6, crouch: 6}
      - {left: [96, 42, -6, 62], right: [80, 52, -20, 50], head: [30, 12], hands: 0, sway: -8, tilt: 6, crouch: 32}
  peekaboo:
    chord: G:min
    keys:
      - {arms: [2, -4, -72, 82], head: [0, 18], hands: 1, crouch: 38, lean: 5}
      - {arms: [8, 42, -100, 78], head: [36, -12], hands: 1, crouch: 6, sway: 5, tilt: 4}
      - {mirror: 1}
      - {mirror: 2}
  skater:
    chord: Ab:min
    bounce: 14
    keys:
      - {left: [116, 50, -70, 6], right: [42, -6, -35, 48], head: [22, -20], lean: 11, sway: 5, crouch: 42}
      - {mirror: 1}
      - {left: [100, 66, -70, 6], right: [5, -4, -35, 40], head: [34, -22], lean: 6, sway: 5, tilt: -4, crouch: 22}
      - {mirror: 3}
  drummer:
    chord: A:min
    bounce: 8
    turns: true
    keys:
      - {left: [18, 28, -75, 86], right: [62, 20, -65, 30], head: [-16, 22], hands: 0, tilt: -4, lean: 4, crouch: 26}
      - {mirror: 1}
      - {left: [0, 48, -75, 86], right: [50, 4, -55, 36], head: [22, 16], hands: 0, tilt: 4, sway: 4, lean: 5, crouch: 34}
      - {left: [40, 30, -75, 60], right: [-35, 58, -70, 24], head: [-36, -16], hands: 0, tilt: -5, sway: -4, crouch: 6}
  penguin:
    chord: Bb:min
    bounce: 10
    turns: true
    keys:
      - {left: [94, 12, 0, 3, -80], right: [94, 48, 0, 3, -80], head: [-18, -14], hands: 1, tilt: 8, sway: 3, crouch: 6}
      - {mirror: 1}
      - {arms: [94, 60, 0, 3, -80], head: [0, -24], hands: 1, crouch: -8, lean: -3}
      - {arms: [110, 16, 0, 3, -80], head: [26, 20], hands: 0, crouch: 30, lean: 9, sway: -3}
  lookout:
    chord: B:min
    turns: true
    keys:
      - {left: [-48, 22, -35, 80], right: [116, 22, -60, 10], head: [-48, -8], hands: [1, 0], sway: -6, lean: 5, crouch: 30}
      - {left: [-40, 48, -35, 84], right: [100, 50, -60, 10], head: [40, -12], hands: [1, 0], sway: 5, crouch: 4}
      - {left: [-48, 22, -35, 80], right: [100, 30, -60, 10], head: [-20, 12], hands: [1, 0], sway: -3, lean: 11, crouch: 40}
      - {left: [-20, 40, -50, 70], right: [-8, 30, -80, 4], head: [-34, -14], hands: [1, 0.3], sway: 4, crouch: 2}
