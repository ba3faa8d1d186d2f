format: 1
moves:
  wave:
    chord: C:maj
    bounce: 10
    turns: true
    keys:
      - {left: [-70, 50, -10, 6], head: [20, -10], sway: 5, crouch: 15}
      - {mirror: 1}
  reach:
    chord: A:min
    keys:
      - {arms: [20, 20, -40, 30, 45], hands: [1, 0], lean: 6, tilt: 3}
      - {right: [60, 30, -80, 70], HeadPitch: 12, LHand: 0.5}
      - {}
  thanks:
    role: bow
    keys:
      - {head: [0, -10]}
      - {head: [0, 20], lean: 10}
