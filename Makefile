PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

.PHONY: demo gazebo test test-long lint docs colcon wine pins install install-dev install-gazebo

# Flags go in ARGS, as in: make demo ARGS="song.mp3 --record take1"
demo: install
	@$(BIN)/robot-dancer demo $(ARGS)

# ARGS is a song, flags of `robot-dancer run`, or both: make gazebo ARGS="song.mp3 --viewer"
gazebo: SONG := $(if $(filter-out -%,$(firstword $(ARGS))),,built-in)
gazebo: install-gazebo
	@$(BIN)/robot-dancer run --robot gazebo --play --audio $(SONG) $(ARGS)

# Two workers, as half of the time goes on shows that run by the clock.
test: install-dev
	$(PYTEST) -m "not long" $(ARGS)

# pytest gives 5 when no test is chosen.
test-long: install-dev
	$(PYTEST) -m long $(ARGS) || [ $$? = 5 ]

lint: install-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/hadolint docker/Dockerfile
	$(BIN)/shellcheck .ci/run docker/*.sh tools/*.sh tools/wine/*.sh
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker/compose.yaml
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

# The manual, as a site in build/site.
docs: install-dev
	$(BIN)/mkdocs build --strict

# Builds ros2_ws as a native install would, but against the ROS wheels.
colcon: WHEELS := $(CURDIR)/.venv-colcon
colcon:
	$(PYTHON) -m venv $(WHEELS)
	$(PYTHON) docker/requirements.py --ros-wheels > $(WHEELS)/requirements.txt
	$(WHEELS)/bin/pip install --quiet --requirement $(WHEELS)/requirements.txt \
	  --constraint pins/colcon.txt
	PATH="$(WHEELS)/bin:$$PATH" AMENT_PREFIX_PATH=$(WHEELS) CMAKE_PREFIX_PATH=$(WHEELS) \
	  docker/build_workspace.sh -DCMAKE_PROJECT_robot_dancer_msgs_INCLUDE=$(CURDIR)/cmake/ros_wheels.cmake

# The file commands and the demo on Windows' own Python. tools/wine/run.sh says what it needs.
wine: install
	tools/wine/run.sh

# Renews pins/ with the newest releases that pyproject.toml allows. It needs uv.
pins: install-dev
	$(BIN)/python -m tools.pins

# These do nothing while .venv is up to date.
install:
	@$(PYTHON) -m tools.install camera

install-dev:
	@$(PYTHON) -m tools.install camera dev devices

install-gazebo: install
	@$(BIN)/python -m tools.gazebo
