FROM ros:jazzy
SHELL ["/bin/bash", "-o", "pipefail", "-c"]

WORKDIR /opt/robot_dancer
COPY ros2_ws/src/robot_dancer/package.xml /tmp/src/robot_dancer/
COPY ros2_ws/src/robot_dancer_bringup/package.xml /tmp/src/robot_dancer_bringup/
COPY ros2_ws/src/robot_dancer_msgs/package.xml /tmp/src/robot_dancer_msgs/
COPY ros2_ws/src/robot_dancer_nodes/package.xml /tmp/src/robot_dancer_nodes/
# The ROS archive keeps only its latest versions, so pins would soon fail.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends libasound2-plugins \
    && rosdep update --rosdistro jazzy \
    && DEBIAN_FRONTEND=noninteractive rosdep install -y --from-paths /tmp/src --ignore-src \
    && rm -rf /var/lib/apt/lists/* /tmp/src

# The environment sees the system's rclpy and colcon. On arm64 it lacks the NAO and the Kinect.
COPY pyproject.toml ./
COPY docker/requirements.py docker/
RUN python3 -m venv --system-site-packages /opt/venv \
    && python3 docker/requirements.py devices > /tmp/requirements.txt \
    && /opt/venv/bin/pip install --no-cache-dir -r /tmp/requirements.txt
ENV PATH=/opt/venv/bin:$PATH

COPY . .
# hadolint ignore=SC1091
RUN . /opt/ros/jazzy/setup.bash && docker/build_workspace.sh

WORKDIR /data
# On SIGTERM `ros2 launch` exits at once, and the container with it, before the robot has settled.
STOPSIGNAL SIGINT
ENTRYPOINT ["/opt/robot_dancer/docker/entrypoint.sh"]
CMD ["ros2", "launch", "robot_dancer_bringup", "sim.launch.py"]
