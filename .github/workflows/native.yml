# Tries what .ci/run cannot: a stock Jazzy, its `ros2 launch` and `ros2 bag`, and its own Gazebo.
name: Native ROS 2

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  launch:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: Build the image
        run: docker compose --file docker/compose.yaml build sim
      - name: Run the launch tests in it
        # Without either program its tests would be deselected, so their absence must fail here.
        run: >
          docker run --rm --env CI=true --workdir /opt/robot_dancer robot-dancer bash -ec '
          command -v ros2; command -v gz;
          pip install --quiet pytest hypothesis;
          python3 -m pytest tests/bringup'
      - name: Record in the user's folder, and play that with ros2 bag
        run: |
          docker compose --file docker/compose.yaml run --rm sim \
            robot-dancer demo --headless --seconds 5 --record take
          test -f take/metadata.yaml
          docker compose --file docker/compose.yaml run --rm sim bash -ec '
            ros2 bag play take --loop &
            timeout 60 ros2 topic echo --once --qos-durability transient_local \
              --qos-reliability reliable /robot_description std_msgs/msg/String
            timeout 60 ros2 topic echo --once /tf tf2_msgs/msg/TFMessage'

  arm64:
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: Build the image, which runs the demo
        run: docker compose --file docker/compose.yaml build sim
