# docker compose -f docker/compose.yaml run --rm sim
x-common: &common
  build:
    context: ..
    dockerfile: docker/Dockerfile
  image: robot-dancer
  # The page binds 127.0.0.1, and a NAO calls back with its sound; both need the host's network.
  network_mode: host
  ipc: host
  stop_signal: SIGINT
  stop_grace_period: 75s  # a NAO may take a minute to settle and rest
  environment:
    ROS_AUTOMATIC_DISCOVERY_RANGE: ${ROS_AUTOMATIC_DISCOVERY_RANGE:-LOCALHOST}
    ROS_DOMAIN_ID: ${ROS_DOMAIN_ID:-0}
    GZ_IP: 127.0.0.1
    DISPLAY: ${DISPLAY:-}
    NAO_PASSWORD: ${NAO_PASSWORD:-}
  volumes:
    # A relative path would start at this file's folder, so the default is the shell's own.
    - ${DATA:-${PWD}}:/data
    - /tmp/.X11-unix:/tmp/.X11-unix:ro
    - /dev/bus/usb:/dev/bus/usb  # the Kinect
    - cache:/root/.cache/robot-dancer  # the camera's models, and Gazebo's servos
    - /dev/snd:/dev/snd  # sound, and MIDI through the ALSA sequencer
  # Rules, not `devices`, so that a device may be plugged in again while the container runs.
  device_cgroup_rules:
    - c 189:* rmw  # USB
    - c 116:* rmw  # ALSA

volumes:
  cache:

services:
  sim:
    <<: *common
  gazebo:
    <<: *common
    command: ros2 launch robot_dancer_bringup gazebo.launch.py
  nao:
    <<: *common
    command: ros2 launch robot_dancer_bringup nao.launch.py ${NAO_URL:+robot:=}${NAO_URL:-} midi:=${MIDI:-eVY1} skeleton:=${SKELETON:-none}
