rosbag2_bagfile_information:
  version: 5
  storage_identifier: mcap
  starting_time:
    nanoseconds_since_epoch: 1798175253456388115
  duration:
    nanoseconds: 1733407354
  message_count: 361
  topics_with_message_count:
  - topic_metadata:
      name: /tf_static
      type: tf2_msgs/msg/TFMessage
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 1, reliability: 1, durability:
        1, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 1
  - topic_metadata:
      name: /robot_description
      type: std_msgs/msg/String
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 1, reliability: 1, durability:
        1, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 1
  - topic_metadata:
      name: /diagnostics
      type: diagnostic_msgs/msg/DiagnosticArray
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 50, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 33
  - topic_metadata:
      name: /joint_states
      type: sensor_msgs/msg/JointState
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 10, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 76
  - topic_metadata:
      name: /torso_pose
      type: geometry_msgs/msg/PoseStamped
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 10, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 76
  - topic_metadata:
      name: /tf
      type: tf2_msgs/msg/TFMessage
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 100, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 42
  - topic_metadata:
      name: /song_start
      type: builtin_interfaces/msg/Time
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 1, reliability: 1, durability:
        1, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 1
  - topic_metadata:
      name: /skeleton
      type: robot_dancer_msgs/msg/Skeleton
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 2000, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 36
  - topic_metadata:
      name: /partner_markers
      type: visualization_msgs/msg/MarkerArray
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 10, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 36
  - topic_metadata:
      name: /audio
      type: robot_dancer_msgs/msg/Audio
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 2000, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 15
  - topic_metadata:
      name: /pitches
      type: robot_dancer_msgs/msg/Pitches
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 2000, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 15
  - topic_metadata:
      name: /audio_features
      type: robot_dancer_msgs/msg/AudioFeatures
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 2000, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 14
  - topic_metadata:
      name: /chord
      type: robot_dancer_msgs/msg/Chord
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 2000, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 4
  - topic_metadata:
      name: /visual_features
      type: robot_dancer_msgs/msg/VisualFeatures
      serialization_format: cdr
      offered_qos_profiles: '- {history: 1, depth: 2000, reliability: 1, durability:
        2, deadline: {sec: 9223372036, nsec: 854775807}, lifespan: {sec: 9223372036,
        nsec: 854775807}, liveliness: 1, liveliness_lease_duration: {sec: 9223372036,
        nsec: 854775807}, avoid_ros_namespace_conventions: false}'
    message_count: 11
  compression_format: ''
  compression_mode: ''
  relative_file_paths:
  - bag_5be4c02_0.mcap
  files:
  - path: bag_5be4c02_0.mcap
    starting_time:
      nanoseconds_since_epoch: 1798175253456388115
    duration:
      nanoseconds: 1733407354
    message_count: 361
