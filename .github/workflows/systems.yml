# Tries what .ci/run cannot: the install, the file commands and the demo on other systems.
name: macOS, Windows and ARM

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  tour:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest, ubuntu-24.04-arm]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 40
    env:
      PYTHONIOENCODING: utf-8
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install the newest libraries
        run: python -m pip install ".[camera]"
      - name: Run the README's commands on an MP3 and a video
        run: python -m tests.tour

  make:
    runs-on: macos-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - name: Install from the pins, and dance
        run: make demo ARGS="--headless --seconds 10"
      - name: Take the tour there
        run: .venv/bin/python -m tests.tour
