<?xml version="1.0"?>
<!--
  NAO V5 in primitive shapes. Axes: x forward, y left, z up; zero is arms straight ahead.

  Offsets, ranges, masses, centres of mass and efforts are the figures that ros-naoqi publishes
  in nao_description. Inertias are diagonal approximations. Each velocity is the lower of that
  model's and a V6 motor's unloaded speed over its gear ratio.

  One motor drives both HipYawPitch joints, so 26 joints have 25 degrees of freedom.
  LHand and RHand are openings from 0 to 1, drawn as a hinge.
  The safety gate reads each collision cylinder as a capsule; the boxes are the soles.
-->
<robot name="nao">
  <material name="white"><color rgba="0.93 0.93 0.95 1"/></material>
  <material name="grey"><color rgba="0.45 0.47 0.5 1"/></material>
  <material name="accent"><color rgba="0.95 0.42 0.1 1"/></material>
  <material name="light"><color rgba="0.3 0.75 1 1"/></material>
  <material name="black"><color rgba="0.05 0.05 0.07 1"/></material>

  <link name="torso">
    <inertial>
      <origin xyz="-0.00413 0 0.04342"/><mass value="1.04956"/>
      <inertia ixx="0.0031" iyy="0.0029" izz="0.0016" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.058" rpy="1.5708 0 0"/><geometry><cylinder radius="0.052" length="0.07"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0 0 0.058" rpy="1.5708 0 0"/><geometry><cylinder radius="0.052" length="0.07"/></geometry></collision>
    <visual><origin xyz="0 0.035 0.058"/><geometry><sphere radius="0.052"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0 -0.035 0.058"/><geometry><sphere radius="0.052"/></geometry><material name="white"/></visual>
    <visual><origin xyz="-0.003 0 -0.015"/><geometry><cylinder radius="0.042" length="0.07"/></geometry><material name="white"/></visual>
    <collision><origin xyz="-0.003 0 -0.015"/><geometry><cylinder radius="0.042" length="0.07"/></geometry></collision>
    <visual><origin xyz="0 0 -0.058" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.076"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.042 0 0.045"/><geometry><box size="0.044 0.084 0.1"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0.05 0 0.056" rpy="0 1.5708 0"/><geometry><cylinder radius="0.011" length="0.008"/></geometry><material name="light"/></visual>
    <visual><origin xyz="0.035 0 0.088"/><geometry><box size="0.024 0.074 0.02"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0 0 0.098" rpy="1.5708 0 0"/><geometry><cylinder radius="0.02" length="0.15"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="HeadYaw" type="revolute">
    <parent link="torso"/><child link="neck"/>
    <origin xyz="0 0 0.1265"/><axis xyz="0 0 1"/>
    <limit lower="-2.0857" upper="2.0857" velocity="7.5" effort="1.547"/>
  </joint>
  <link name="neck">
    <inertial>
      <origin xyz="-1e-05 0 -0.02742"/><mass value="0.07842"/>
      <inertia ixx="2e-05" iyy="2e-05" izz="1e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 -0.002"/><geometry><cylinder radius="0.018" length="0.044"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="HeadPitch" type="revolute">
    <parent link="neck"/><child link="head"/>
    <origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-0.672" upper="0.5149" velocity="6.5" effort="1.532"/>
  </joint>
  <link name="head">
    <inertial>
      <origin xyz="-0.00112 0 0.05258"/><mass value="0.60533"/>
      <inertia ixx="0.00096" iyy="0.00082" izz="0.00098" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.004 0 0.054"/><geometry><sphere radius="0.058"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.004 0 0.054"/><geometry><sphere radius="0.058"/></geometry></collision>
    <visual><origin xyz="0 0 0.054" rpy="1.5708 0 0"/><geometry><cylinder radius="0.043" length="0.116"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0 0 0.054" rpy="1.5708 0 0"/><geometry><cylinder radius="0.033" length="0.126"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 0 0.054" rpy="1.5708 0 0"/><geometry><cylinder radius="0.024" length="0.13"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="-0.004 0 0.061" rpy="1.5708 0 0"/><geometry><cylinder radius="0.054" length="0.044"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.052 0.024 0.052" rpy="0 1.5708 0"/><geometry><cylinder radius="0.012" length="0.016"/></geometry><material name="light"/></visual>
    <visual><origin xyz="0.054 0.024 0.052" rpy="0 1.5708 0"/><geometry><cylinder radius="0.006" length="0.016"/></geometry><material name="black"/></visual>
    <visual><origin xyz="0.052 -0.024 0.052" rpy="0 1.5708 0"/><geometry><cylinder radius="0.012" length="0.016"/></geometry><material name="light"/></visual>
    <visual><origin xyz="0.054 -0.024 0.052" rpy="0 1.5708 0"/><geometry><cylinder radius="0.006" length="0.016"/></geometry><material name="black"/></visual>
    <visual><origin xyz="0.054 0 0.026"/><geometry><box size="0.006 0.012 0.004"/></geometry><material name="black"/></visual>
  </link>

  <joint name="LShoulderPitch" type="revolute">
    <parent link="torso"/><child link="l_shoulder"/>
    <origin xyz="0 0.098 0.1"/><axis xyz="0 1 0"/>
    <limit lower="-2.0857" upper="2.0857" velocity="7.9" effort="1.329"/>
  </joint>
  <link name="l_shoulder">
    <inertial>
      <origin xyz="-0.00165 -0.02663 0.00014"/><mass value="0.09304"/>
      <inertia ixx="2e-05" iyy="2e-05" izz="2e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>

  <joint name="LShoulderRoll" type="revolute">
    <parent link="l_shoulder"/><child link="l_upper_arm"/>
    <origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-0.3142" upper="1.3265" velocity="6.5" effort="1.7835"/>
  </joint>
  <link name="l_upper_arm">
    <inertial>
      <origin xyz="0.02455 0.00563 0.0033"/><mass value="0.15777"/>
      <inertia ixx="8.7e-05" iyy="0.00027" izz="0.00024" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0.004 0"/><geometry><sphere radius="0.035"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0.004 0.014 0.002"/><geometry><sphere radius="0.031"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.058 0.012 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.064"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.058 0.012 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.064"/></geometry></collision>
  </link>

  <joint name="LElbowYaw" type="revolute">
    <parent link="l_upper_arm"/><child link="l_elbow"/>
    <origin xyz="0.105 0.015 0"/><axis xyz="1 0 0"/>
    <limit lower="-2.0857" upper="2.0857" velocity="7.5" effort="1.547"/>
  </joint>
  <link name="l_elbow">
    <inertial>
      <origin xyz="-0.02744 0 -0.00014"/><mass value="0.06483"/>
      <inertia ixx="1e-05" iyy="2e-05" izz="2e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.022"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="LElbowRoll" type="revolute">
    <parent link="l_elbow"/><child link="l_forearm"/>
    <origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-1.5446" upper="-0.0349" velocity="6.5" effort="1.532"/>
  </joint>
  <link name="l_forearm">
    <inertial>
      <origin xyz="0.02556 0.00281 0.00076"/><mass value="0.07761"/>
      <inertia ixx="2.5e-05" iyy="3.5e-05" izz="3.5e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.036 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.044"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.036 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.044"/></geometry></collision>
  </link>

  <joint name="LWristYaw" type="revolute">
    <parent link="l_forearm"/><child link="l_wrist"/>
    <origin xyz="0.05595 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-1.8239" upper="1.8239" velocity="17.4" effort="0.4075"/>
  </joint>
  <link name="l_wrist">
    <inertial>
      <origin xyz="0.03434 -0.00088 0.00308"/><mass value="0.18433"/>
      <inertia ixx="6.9e-05" iyy="0.00014" izz="0.00013" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.007 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.026" length="0.014"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.032 0 0"/><geometry><sphere radius="0.026"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.048 0 -0.004"/><geometry><sphere radius="0.03"/></geometry></collision>
    <visual><origin xyz="0.052 -0.006 -0.026"/><geometry><box size="0.03 0.011 0.01"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="LHand" type="revolute">
    <parent link="l_wrist"/><child link="l_gripper"/>
    <origin xyz="0.05775 0 -0.01231"/><axis xyz="0 -1 0"/>
    <limit lower="0" upper="1" velocity="8.33" effort="0.292"/>
  </joint>
  <link name="l_gripper">
    <inertial>
      <origin xyz="0 0 0"/><mass value="0.001"/>
      <inertia ixx="1e-06" iyy="1e-06" izz="1e-06" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.01 0.01 0.008"/><geometry><box size="0.036 0.012 0.01"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.01 -0.01 0.008"/><geometry><box size="0.036 0.012 0.01"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="LHipYawPitch" type="revolute">
    <parent link="torso"/><child link="l_pelvis"/>
    <origin xyz="0 0.05 -0.085"/><axis xyz="0 0.707107 -0.707107"/>
    <limit lower="-1.1453" upper="0.7407" velocity="4.162" effort="3.348"/>
  </joint>
  <link name="l_pelvis">
    <inertial>
      <origin xyz="-0.00781 -0.01114 0.02661"/><mass value="0.06981"/>
      <inertia ixx="2.5e-05" iyy="2.5e-05" izz="2e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>

  <joint name="LHipRoll" type="revolute">
    <parent link="l_pelvis"/><child link="l_hip"/>
    <origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.3794" upper="0.7905" velocity="4.162" effort="3.348"/>
  </joint>
  <link name="l_hip">
    <inertial>
      <origin xyz="-0.01549 0.00029 -0.00515"/><mass value="0.14053"/>
      <inertia ixx="3e-05" iyy="6e-05" izz="6e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.033"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="LHipPitch" type="revolute">
    <parent link="l_hip"/><child link="l_thigh"/>
    <origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-1.5359" upper="0.484" velocity="6.402" effort="3.023"/>
  </joint>
  <link name="l_thigh">
    <inertial>
      <origin xyz="0.00138 0.00221 -0.05373"/><mass value="0.38968"/>
      <inertia ixx="0.00051" iyy="0.00047" izz="0.0003" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.002 0.002 -0.048"/><geometry><cylinder radius="0.038" length="0.064"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.002 0.002 -0.048"/><geometry><cylinder radius="0.038" length="0.064"/></geometry></collision>
  </link>

  <joint name="LKneePitch" type="revolute">
    <parent link="l_thigh"/><child link="l_shin"/>
    <origin xyz="0 0 -0.1"/><axis xyz="0 1 0"/>
    <limit lower="-0.0923" upper="2.1126" velocity="6.402" effort="3.023"/>
  </joint>
  <link name="l_shin">
    <inertial>
      <origin xyz="0.00453 0.00225 -0.04936"/><mass value="0.30142"/>
      <inertia ixx="0.00045" iyy="0.00039" izz="0.00019" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.064"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.022 0 -0.008"/><geometry><sphere radius="0.024"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.002 0.002 -0.054"/><geometry><cylinder radius="0.038" length="0.062"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.002 0.002 -0.054"/><geometry><cylinder radius="0.038" length="0.062"/></geometry></collision>
  </link>

  <joint name="LAnklePitch" type="revolute">
    <parent link="l_shin"/><child link="l_ankle"/>
    <origin xyz="0 0 -0.1029"/><axis xyz="0 1 0"/>
    <limit lower="-1.1894" upper="0.9226" velocity="6.402" effort="3.023"/>
  </joint>
  <link name="l_ankle">
    <inertial>
      <origin xyz="0.00045 0.00029 0.00685"/><mass value="0.13416"/>
      <inertia ixx="4e-05" iyy="7e-05" izz="5e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.029"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="LAnkleRoll" type="revolute">
    <parent link="l_ankle"/><child link="l_foot"/>
    <origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.3978" upper="0.769" velocity="4.162" effort="3.348"/>
  </joint>
  <link name="l_foot">
    <inertial>
      <origin xyz="0.02542 0.0033 -0.03239"/><mass value="0.17184"/>
      <inertia ixx="8.7e-05" iyy="0.00035" izz="0.00041" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0.0315 0.006 -0.03711"/><geometry><box size="0.157 0.088 0.016"/></geometry></collision>
    <visual><origin xyz="0.0095 0.006 -0.03411"/><geometry><box size="0.113 0.088 0.022"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0.066 0.006 -0.03411"/><geometry><cylinder radius="0.044" length="0.022"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0.056 0.006 -0.02"/><geometry><cylinder radius="0.03" length="0.014"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="-0.004 0.004 -0.018"/><geometry><cylinder radius="0.037" length="0.016"/></geometry><material name="white"/></visual>
  </link>

  <joint name="RHipYawPitch" type="revolute">
    <parent link="torso"/><child link="r_pelvis"/>
    <origin xyz="0 -0.05 -0.085"/><axis xyz="0 0.707107 0.707107"/>
    <limit lower="-1.1453" upper="0.7407" velocity="4.162" effort="3.348"/>
    <mimic joint="LHipYawPitch"/>
  </joint>
  <link name="r_pelvis">
    <inertial>
      <origin xyz="-0.00781 0.01114 0.02661"/><mass value="0.06981"/>
      <inertia ixx="2.5e-05" iyy="2.5e-05" izz="2e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>

  <joint name="RHipRoll" type="revolute">
    <parent link="r_pelvis"/><child link="r_hip"/>
    <origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.7905" upper="0.3794" velocity="4.162" effort="3.348"/>
  </joint>
  <link name="r_hip">
    <inertial>
      <origin xyz="-0.01549 -0.00029 -0.00515"/><mass value="0.14053"/>
      <inertia ixx="3e-05" iyy="6e-05" izz="6e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.033"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="RHipPitch" type="revolute">
    <parent link="r_hip"/><child link="r_thigh"/>
    <origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-1.5359" upper="0.484" velocity="6.402" effort="3.023"/>
  </joint>
  <link name="r_thigh">
    <inertial>
      <origin xyz="0.00138 -0.00221 -0.05373"/><mass value="0.38968"/>
      <inertia ixx="0.00051" iyy="0.00047" izz="0.0003" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.002 -0.002 -0.048"/><geometry><cylinder radius="0.038" length="0.064"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.002 -0.002 -0.048"/><geometry><cylinder radius="0.038" length="0.064"/></geometry></collision>
  </link>

  <joint name="RKneePitch" type="revolute">
    <parent link="r_thigh"/><child link="r_shin"/>
    <origin xyz="0 0 -0.1"/><axis xyz="0 1 0"/>
    <limit lower="-0.0923" upper="2.1126" velocity="6.402" effort="3.023"/>
  </joint>
  <link name="r_shin">
    <inertial>
      <origin xyz="0.00453 -0.00225 -0.04936"/><mass value="0.30142"/>
      <inertia ixx="0.00045" iyy="0.00039" izz="0.00019" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.064"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.022 0 -0.008"/><geometry><sphere radius="0.024"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.002 -0.002 -0.054"/><geometry><cylinder radius="0.038" length="0.062"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.002 -0.002 -0.054"/><geometry><cylinder radius="0.038" length="0.062"/></geometry></collision>
  </link>

  <joint name="RAnklePitch" type="revolute">
    <parent link="r_shin"/><child link="r_ankle"/>
    <origin xyz="0 0 -0.1029"/><axis xyz="0 1 0"/>
    <limit lower="-1.1863" upper="0.932" velocity="6.402" effort="3.023"/>
  </joint>
  <link name="r_ankle">
    <inertial>
      <origin xyz="0.00045 -0.00029 0.00685"/><mass value="0.13416"/>
      <inertia ixx="4e-05" iyy="7e-05" izz="5e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.029"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="RAnkleRoll" type="revolute">
    <parent link="r_ankle"/><child link="r_foot"/>
    <origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.769" upper="0.3978" velocity="4.162" effort="3.348"/>
  </joint>
  <link name="r_foot">
    <inertial>
      <origin xyz="0.02542 -0.0033 -0.03239"/><mass value="0.17184"/>
      <inertia ixx="8.7e-05" iyy="0.00035" izz="0.00041" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0.0315 -0.006 -0.03711"/><geometry><box size="0.157 0.088 0.016"/></geometry></collision>
    <visual><origin xyz="0.0095 -0.006 -0.03411"/><geometry><box size="0.113 0.088 0.022"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0.066 -0.006 -0.03411"/><geometry><cylinder radius="0.044" length="0.022"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0.056 -0.006 -0.02"/><geometry><cylinder radius="0.03" length="0.014"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="-0.004 -0.004 -0.018"/><geometry><cylinder radius="0.037" length="0.016"/></geometry><material name="white"/></visual>
  </link>

  <joint name="RShoulderPitch" type="revolute">
    <parent link="torso"/><child link="r_shoulder"/>
    <origin xyz="0 -0.098 0.1"/><axis xyz="0 1 0"/>
    <limit lower="-2.0857" upper="2.0857" velocity="7.9" effort="1.329"/>
  </joint>
  <link name="r_shoulder">
    <inertial>
      <origin xyz="-0.00165 0.02663 0.00014"/><mass value="0.09304"/>
      <inertia ixx="2e-05" iyy="2e-05" izz="2e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </link>

  <joint name="RShoulderRoll" type="revolute">
    <parent link="r_shoulder"/><child link="r_upper_arm"/>
    <origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-1.3265" upper="0.3142" velocity="6.5" effort="1.7835"/>
  </joint>
  <link name="r_upper_arm">
    <inertial>
      <origin xyz="0.02455 -0.00563 0.0033"/><mass value="0.15777"/>
      <inertia ixx="8.7e-05" iyy="0.00027" izz="0.00024" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 -0.004 0"/><geometry><sphere radius="0.035"/></geometry><material name="white"/></visual>
    <visual><origin xyz="0.004 -0.014 0.002"/><geometry><sphere radius="0.031"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.058 -0.012 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.064"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.058 -0.012 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.064"/></geometry></collision>
  </link>

  <joint name="RElbowYaw" type="revolute">
    <parent link="r_upper_arm"/><child link="r_elbow"/>
    <origin xyz="0.105 -0.015 0"/><axis xyz="1 0 0"/>
    <limit lower="-2.0857" upper="2.0857" velocity="7.5" effort="1.547"/>
  </joint>
  <link name="r_elbow">
    <inertial>
      <origin xyz="-0.02744 0 -0.00014"/><mass value="0.06483"/>
      <inertia ixx="1e-05" iyy="2e-05" izz="2e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0"/><geometry><sphere radius="0.022"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="RElbowRoll" type="revolute">
    <parent link="r_elbow"/><child link="r_forearm"/>
    <origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="0.0349" upper="1.5446" velocity="6.5" effort="1.532"/>
  </joint>
  <link name="r_forearm">
    <inertial>
      <origin xyz="0.02556 -0.00281 0.00076"/><mass value="0.07761"/>
      <inertia ixx="2.5e-05" iyy="3.5e-05" izz="3.5e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.036 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.044"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.036 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.025" length="0.044"/></geometry></collision>
  </link>

  <joint name="RWristYaw" type="revolute">
    <parent link="r_forearm"/><child link="r_wrist"/>
    <origin xyz="0.05595 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-1.8239" upper="1.8239" velocity="17.4" effort="0.4075"/>
  </joint>
  <link name="r_wrist">
    <inertial>
      <origin xyz="0.03434 0.00088 0.00308"/><mass value="0.18433"/>
      <inertia ixx="6.9e-05" iyy="0.00014" izz="0.00013" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.007 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.026" length="0.014"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.032 0 0"/><geometry><sphere radius="0.026"/></geometry><material name="white"/></visual>
    <collision><origin xyz="0.048 0 -0.004"/><geometry><sphere radius="0.03"/></geometry></collision>
    <visual><origin xyz="0.052 0.006 -0.026"/><geometry><box size="0.03 0.011 0.01"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="RHand" type="revolute">
    <parent link="r_wrist"/><child link="r_gripper"/>
    <origin xyz="0.05775 0 -0.01231"/><axis xyz="0 -1 0"/>
    <limit lower="0" upper="1" velocity="8.33" effort="0.292"/>
  </joint>
  <link name="r_gripper">
    <inertial>
      <origin xyz="0 0 0"/><mass value="0.001"/>
      <inertia ixx="1e-06" iyy="1e-06" izz="1e-06" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0.01 -0.01 0.008"/><geometry><box size="0.036 0.012 0.01"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.01 0.01 0.008"/><geometry><box size="0.036 0.012 0.01"/></geometry><material name="grey"/></visual>
  </link>
</robot>
