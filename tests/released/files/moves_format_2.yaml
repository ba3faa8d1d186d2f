format: 2
shapes:
  waving: [-70, 50, -10, 6]
steps:
  heel and toe:
    3: {foot: left, to: [4, 0]}
    4: {foot: left}
moves:
  wave:
    chord: C:maj
    style: groove
    energy: 2
    steps: heel and toe
    bounce: 10
    keys:
      - {left: waving, right: hip, head: [20, -10], sway: 5, crouch: 15}
      - {mirror: 1}
      - {arms: waving}
      - {arms: hip}
  reach:
    chord: A:min
    style: [ballad, lively]
    mood: minor
    turns: true
    keys:
      - {arms: [20, 20, -40, 30, 45], hands: [1, 0], lean: 6, tilt: 3}
      - {right: [60, 30, -80, 70], HeadPitch: 12, LHand: 0.5}
