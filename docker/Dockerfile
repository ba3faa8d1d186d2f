FROM ros:jazzy
SHELL ["/bin/bash", "-o", "pipefail", "-c"]

# The ROS archive keeps only its latest versions, so pins would soon fail.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        ffmpeg libasound2-plugins libgl1 libportaudio2 libusb-1.0-0 python3-venv \
        ros-jazzy-robot-state-publisher ros-jazzy-ros-gz \
    && rm -rf /var/lib/apt/lists/*

# The environment sees the system's rclpy and colcon, and keeps Jazzy's NumPy 1.26.
WORKDIR /opt/robot_dancer
COPY pyproject.toml ./
COPY docker/requirements.py docker/
RUN python3 -m venv --system-site-packages /opt/venv \
    && python3 docker/requirements.py kinect midi nao > /tmp/requirements.txt \
    && /opt/venv/bin/pip install --no-cache-dir -r /tmp/requirements.txt
ENV PATH=/opt/venv/bin:$PATH

COPY . .
# hadolint ignore=SC1091
RUN . /opt/ros/jazzy/setup.bash && docker/build_workspace.sh

WORKDIR /data
ENTRYPOINT ["/opt/robot_dancer/docker/entrypoint.sh"]
CMD ["ros2", "launch", "robot_dancer_bringup", "sim.launch.py"]
