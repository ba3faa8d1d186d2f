"""The robot in Gazebo Harmonic: its model and world, Gazebo's programs, and the link to them."""
