name: build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python packaging/dev.py lint
      - run: python packaging/dev.py test
      - run: python packaging/dev.py build
      - run: python packaging/dev.py verify archive wheel
      - name: Install, start and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item dist\*-setup.exe).FullName '/S' -Wait
          $program = "$env:LOCALAPPDATA\Programs\gasdesk"
          $bill = & "$program\gasdesk-cli.exe" bill bushu 2024-06 32 --json | ConvertFrom-Json
          if ($bill.total -ne '7170') { exit 1 }
          Start-Process "$program\uninstall.exe" '/S' -Wait
          if (Test-Path "$program\gasdesk.exe") { exit 1 }
      - uses: actions/upload-artifact@v4
        with:
          name: gasdesk-${{ runner.os }}
          path: dist/gasdesk*.*
