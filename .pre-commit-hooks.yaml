# No file names are passed: solfix would take a test or a dependency that is named for code to optimise.
- id: solfix-check
  name: solfix --check
  description: Fails if the project's Solidity could cost less gas.
  entry: solfix --check
  language: node
  files: \.sol$
  pass_filenames: false

- id: solfix-write
  name: solfix --write
  description: Makes the gas fixes that pass the compile check.
  entry: solfix --write
  language: node
  files: \.sol$
  pass_filenames: false
