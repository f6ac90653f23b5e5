name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: ${{ matrix.image }}
    runs-on: ubuntu-latest
    container: ${{ matrix.image }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - image: debian:12
            command: .ci/run
          # No lint here: each version of clang-format and clang-tidy judges differently, and Debian 12's decide.
          - image: debian:13
            command: make demo test CMAKE_FLAGS="-DVITRINE_WERROR=ON -DVITRINE_REQUIRE_ALL=ON"
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: ${{ matrix.command }}
