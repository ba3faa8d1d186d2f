PYTHON ?= python3
BIN := .venv/bin
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(wildcard ros2_ws/src/robot_dancer_msgs/msg/*.msg)

.PHONY: demo test lint

# Flags go in ARGS, as in: make demo ARGS="song.mp3 --record take1"
demo: .venv/.installed
	@$(BIN)/robot-dancer demo $(ARGS)

test: .venv/.installed-dev
	$(BIN)/pytest $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Installing into .venv; the first time takes about two minutes" >&2
	@$(BIN)/pip install --quiet --editable . >&2
	@touch $@

.venv/.installed-dev: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch .venv/.installed $@
