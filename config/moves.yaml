# One move for each chord, and one (N) for a beat with no chord. Each key is a beat's pose.
# Angles are degrees; an arm is [pitch, roll, twist, bend]. docs/moves.md has the details.
# Major chords reach up and out; minor chords stay low, close or angular.
format: 1
moves:
  groove:
    chord: N
    bounce: 12
    keys:
      - {left: [68, 18, -80, 75], right: [92, 16, -80, 50], head: [10, 8], crouch: 14, sway: 4}
      - {mirror: 1}

  raise the roof:
    chord: C:maj
    keys:
      - {arms: [-20, 45, -85, 85], head: [0, 10], hands: 0.5, crouch: 32}
      - {arms: [-78, 22, -60, 10], head: [0, -22], hands: 1, crouch: -10}
  disco point:
    chord: C#:maj
    bounce: 8
    keys:
      - {left: [-55, 45, -80, 4], right: [95, 42, -10, 72], head: [35, -20], sway: -6, tilt: -4, crouch: 8}
      - {left: [45, 0, -30, 25], right: [95, 42, -10, 72], head: [-18, 18], sway: 4, crouch: 26, lean: 5}
  overhead wave:
    chord: D:maj
    bounce: 10
    keys:
      - {left: [-70, 52, -10, 6], right: [-70, 8, -10, 28], head: [18, -14], hands: 1, sway: 5, tilt: 6, crouch: 14}
      - {mirror: 1}
  aeroplane:
    chord: Eb:maj
    keys:
      - {left: [80, 58, -80, 4], right: [-70, 62, -80, 4], head: [32, 6], hands: 1, tilt: 9, sway: 2, crouch: 20}
      - {mirror: 1}
  strongman:
    chord: E:maj
    keys:
      - {arms: [0, 72, -90, 86], head: [50, 0], hands: 0, crouch: 34, sway: 3}
      - {arms: [0, 74, -90, 8], head: [0, -14], hands: 1, crouch: -4}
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
    keys:
      - {left: [-75, 14, -70, 6], right: [35, 14, -88, 86], head: [20, -22], hands: 0, sway: 4, tilt: -5, crouch: 16}
      - {mirror: 1}
  march:
    chord: G:maj
    bounce: 18
    keys:
      - {left: [15, 10, -90, 60], right: [116, 16, -90, 12], head: [-12, -6], hands: 0, sway: 6, crouch: 20}
      - {mirror: 1}
  star jump:
    chord: Ab:maj
    keys:
      - {arms: [-48, 52, -80, 4], head: [0, -20], hands: 1, crouch: -12}
      - {arms: [62, 36, -80, 4], head: [0, 14], hands: 0, crouch: 42, lean: 4}
  archer:
    chord: A:maj
    bounce: 8
    keys:
      - {left: [-25, 72, -10, 4], right: [-5, 12, 0, 86], head: [62, -10], hands: [1, 0], sway: -6, tilt: -3, crouch: 22}
      - {mirror: 1}
  hello:
    chord: Bb:maj
    bounce: 12
    keys:
      - {left: [85, 14, -80, 20], right: [-60, 68, -25, 10], head: [-30, -10], hands: [0.2, 1], sway: -6, tilt: -3, crouch: 12}
      - {left: [78, 24, -80, 45], right: [-60, 50, -25, 76], head: [-8, 6], hands: [0.2, 1], sway: 4, tilt: 4, crouch: 14}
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
    keys:
      - {left: [-2, 0, -60, 4], right: [55, 8, -78, 88], head: [-10, 10], hands: 0, sway: -4, lean: 6, crouch: 30}
      - {mirror: 1}
  scarecrow:
    chord: C#:min
    bounce: 8
    keys:
      - {left: [0, 74, 75, 86], right: [0, 74, -75, 86], head: [-42, 4], hands: 1, sway: 5, tilt: 4, crouch: 14}
      - {mirror: 1}
  hula:
    chord: D:min
    keys:
      - {left: [60, 66, -40, 18], right: [38, -4, -12, 68], head: [42, 6], hands: 1, sway: -7, tilt: 6, crouch: 26}
      - {mirror: 1}
  wings:
    chord: Eb:min
    keys:
      - {arms: [100, 72, -5, 86], head: [0, -18], hands: 0, crouch: 4, lean: -3}
      - {arms: [100, 32, -42, 86], head: [0, 20], hands: 0, crouch: 40, lean: 9}
  sleepwalker:
    chord: E:min
    bounce: 6
    keys:
      - {left: [-22, 24, 0, 6], right: [22, -10, 0, 6], head: [24, 18], hands: 1, sway: 6, tilt: 5, crouch: 12}
      - {mirror: 1}
  rowing:
    chord: F:min
    keys:
      - {arms: [18, 6, -85, 6], head: [0, 14], hands: 0, lean: 14, crouch: 34}
      - {arms: [112, 18, -85, 86], head: [0, -16], hands: 0, lean: -6, crouch: 2}
  hips:
    chord: F#:min
    bounce: 8
    keys:
      - {left: [96, 50, -6, 78], right: [96, 42, -6, 62], head: [-40, -6], hands: 0, sway: 9, tilt: -7, crouch: 16}
      - {mirror: 1}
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
  drummer:
    chord: A:min
    bounce: 8
    keys:
      - {left: [18, 28, -75, 86], right: [62, 20, -65, 30], head: [-16, 22], hands: 0, tilt: -4, lean: 4, crouch: 26}
      - {mirror: 1}
  penguin:
    chord: Bb:min
    bounce: 10
    keys:
      - {left: [94, 12, 0, 3, -80], right: [94, 48, 0, 3, -80], head: [-18, -14], hands: 1, tilt: 8, sway: 3, crouch: 6}
      - {mirror: 1}
  lookout:
    chord: B:min
    keys:
      - {left: [-48, 22, -35, 80], right: [116, 22, -60, 10], head: [-48, -8], hands: [1, 0], sway: -6, lean: 5, crouch: 30}
      - {left: [-40, 48, -35, 84], right: [100, 50, -60, 10], head: [40, -12], hands: [1, 0], sway: 5, crouch: 4}
