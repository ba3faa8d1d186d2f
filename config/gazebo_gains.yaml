# Gazebo's joint controllers, for both sides: p in N m/rad and damping in N m s/rad.
# A joint lags by damping / p, which is alike for all; gazebo_relay's latency makes up for it.

# Torque limits are this many times the URDF's, which are the motors' continuous ratings.
stall_torque: 3
# In kg m^2, far above the real one; simulation/gazebo.py says why.
foot_inertia: 0.04
# Of the torso, in metres: with straight legs, the soles are then just above the floor.
spawn_height: 0.334

HeadYaw: {p: 12, damping: 0.3}
HeadPitch: {p: 12, damping: 0.3}
ShoulderPitch: {p: 12, damping: 0.3}
ShoulderRoll: {p: 12, damping: 0.3}
ElbowYaw: {p: 8, damping: 0.2}
ElbowRoll: {p: 8, damping: 0.2}
WristYaw: {p: 2, damping: 0.05}
Hand: {p: 1, damping: 0.025}
HipYawPitch: {p: 120, damping: 3}
HipRoll: {p: 120, damping: 3}
HipPitch: {p: 120, damping: 3}
KneePitch: {p: 120, damping: 3}
AnklePitch: {p: 120, damping: 3}
AnkleRoll: {p: 120, damping: 3}
