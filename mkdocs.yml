site_name: Robot Dancer
site_dir: build/site
strict: true
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
theme:
  name: material
  font: false
  palette: {scheme: slate, primary: black, accent: orange}
  features: [navigation.sections, navigation.footer, content.code.copy]
hooks: [tools/reference.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [ros2_ws/src/robot_dancer]
          options:
            docstring_options: {warn_missing_types: false, returns_multiple_items: false}
            extensions: [tools/examples.py]
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
markdown_extensions:
  - admonition
  - toc: {permalink: true}
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - {name: mermaid, class: mermaid, format: !!python/name:pymdownx.superfences.fence_code_format ""}
nav:
  - Start: index.md
  - Using it:
      - installing.md
      - commands.md
      - page.md
      - camera.md
      - files.md
      - moves.md
  - Robots and ROS 2:
      - graph.md
      - ros.md
      - launch.md
      - nao.md
      - devices.md
      - gazebo-and-docker.md
      - failures.md
  - How it works:
      - beat-tracking.md
      - beat-network.md
      - chords.md
      - pitches.md
      - note-networks.md
      - dancing.md
      - singing.md
  - Developing:
      - development.md
      - extending.md
  - Reference:
      - glossary.md
      - parameters.md
      - Python: [api/index.md, api/listening.md, api/performing.md, api/files.md, api/devices.md]
