rosbag2_bagfile_information:
  version: 5
  storage_identifier: mcap
  starting_time:
    nanoseconds_since_epoch: 1797849241251191868
  duration:
    nanoseconds: 1224144979
  message_count: 96
  topics_with_message_count:
  - topic_metadata:
      name: /diagnostics
      type: diagnostic_msgs/msg/DiagnosticArray
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 15
  - topic_metadata:
      name: /song_start
      type: builtin_interfaces/msg/Time
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 1
  - topic_metadata:
      name: /skeleton
      type: robot_dancer_msgs/msg/Skeleton
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 24
  - topic_metadata:
      name: /audio
      type: robot_dancer_msgs/msg/Audio
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 15
  - topic_metadata:
      name: /audio_features
      type: robot_dancer_msgs/msg/AudioFeatures
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 15
  - topic_metadata:
      name: /pitches
      type: robot_dancer_msgs/msg/Pitches
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 15
  - topic_metadata:
      name: /chord
      type: robot_dancer_msgs/msg/Chord
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 4
  - topic_metadata:
      name: /visual_features
      type: robot_dancer_msgs/msg/VisualFeatures
      serialization_format: cdr
      offered_qos_profiles: ''
    message_count: 7
  compression_format: ''
  compression_mode: ''
  relative_file_paths:
  - bag_0.mcap
  files:
  - path: bag_0.mcap
    starting_time:
      nanoseconds_since_epoch: 1797849241251191868
    duration:
      nanoseconds: 1224144979
    message_count: 96
