PYTHON ?= python3
BIN := .venv/bin
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(wildcard ros2_ws/src/robot_dancer_msgs/msg/*.msg) \
  $(wildcard cmake/interfaces/*/msg/*.msg)

.PHONY: demo test lint docs colcon

# Flags go in ARGS, as in: make demo ARGS="song.mp3 --record take1"
demo: .venv/.installed
	@$(BIN)/robot-dancer demo $(ARGS)

# Two workers, as half of the time goes on shows that run by the clock.
test: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/hadolint docker/Dockerfile
	$(BIN)/shellcheck .ci/run docker/*.sh
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker/compose.yaml
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

# The manual, as a site in build/site.
docs: .venv/.installed-dev
	$(BIN)/mkdocs build --strict

# Builds ros2_ws as a native install would, but against the ROS wheels.
colcon: WHEELS := $(CURDIR)/.venv-colcon
colcon:
	$(PYTHON) -m venv $(WHEELS)
	$(PYTHON) docker/requirements.py --ros-wheels > $(WHEELS)/requirements.txt
	$(WHEELS)/bin/pip install --quiet --requirement $(WHEELS)/requirements.txt
	PATH="$(WHEELS)/bin:$$PATH" AMENT_PREFIX_PATH=$(WHEELS) CMAKE_PREFIX_PATH=$(WHEELS) \
	  docker/build_workspace.sh -DCMAKE_PROJECT_robot_dancer_msgs_INCLUDE=$(CURDIR)/cmake/ros_wheels.cmake

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Installing into .venv; the first time takes about two minutes" >&2
	@$(BIN)/pip install --quiet --editable '.[camera]' >&2
	@touch $@

.venv/.installed-dev: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev,devices]'
	@touch .venv/.installed $@
