name: solfix
description: Verified gas fixes for Solidity, as a pull request, review suggestions or a check.
branding:
  icon: zap
  color: green

inputs:
  mode:
    description: 'pr: keep one pull request with verified fixes. suggest: review a pull request. check: fail if there are fixes.'
    default: pr
  token:
    description: The token for pr and suggest.
    default: ${{ github.token }}
  working-directory:
    description: Where to run, inside the checkout.
    default: .
  paths:
    description: Files, folders or globs, one a line. By default, the project’s sources.
  only:
    description: Run just these transforms, with commas between.
  enable:
    description: Run these transforms as well.
  skip:
    description: Do not run these transforms.
  config:
    description: A file to use in place of solfix.config.json.
  args:
    description: Further arguments for solfix, one a line, such as --optimizer-runs=200.
  repo:
    description: For pr and suggest, owner/name, if it is not the workflow’s own repository.
  dry-run:
    description: For pr and suggest, true to change nothing.
  base:
    description: For pr, the branch to fix. By default, the repository’s default branch.
  branch:
    description: For pr, the branch that solfix owns. By default, solfix/gas.
  title:
    description: For pr, the pull request’s title.
  labels:
    description: For pr, labels to add, with commas between.
  draft:
    description: For pr, true to open it as a draft.
  test-command:
    description: For pr, the project’s own tests, which must pass with the fixes.
  pr:
    description: For suggest, the pull request’s number. By default, the one that the workflow runs for.
  max-suggestions:
    description: For suggest, the most suggestions in one review. By default, 20.
  since:
    description: For check, a git ref. Only lines changed since then count.
  sarif-file:
    description: For check, where to write a SARIF report, relative to working-directory.

outputs:
  outcome:
    description: What the run did, in one word, as docs/ci.md lists.
    value: ${{ steps.solfix.outputs.outcome }}
  fixes:
    description: How many fixes were found.
    value: ${{ steps.solfix.outputs.fixes }}
  pull-request-number:
    description: The pull request that was opened, updated, closed or reviewed.
    value: ${{ steps.solfix.outputs.pull-request-number }}
  pull-request-url:
    description: Its address.
    value: ${{ steps.solfix.outputs.pull-request-url }}

runs:
  using: composite
  steps:
    # This runs in the Action's own folder, so that the checkout's .npmrc and node_modules have no say.
    - name: Build solfix
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        if ! node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a * 1000 + b < 20019 ? 1 : 0)'; then
          echo "::error::solfix needs Node.js 20.19 or newer; add actions/setup-node before it"
          exit 2
        fi
        if [ -f dist/src/cli/action.js ] && [ -d node_modules ]; then exit 0; fi
        npm ci --omit=dev --ignore-scripts --no-audit --no-fund
        typescript=$(node -p 'require("./package-lock.json").packages["node_modules/typescript"].version')
        npm exec --yes --ignore-scripts --package="typescript@$typescript" -- tsc --noCheck --declaration false --types null

    # Inputs reach solfix as variables, and never as text in a script.
    - name: Run solfix
      id: solfix
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: exec node "$SOLFIX_ACTION_PATH/dist/src/cli/action.js"
      env:
        SOLFIX_ACTION_PATH: ${{ github.action_path }}
        GITHUB_TOKEN: ${{ inputs.token }}
        INPUT_MODE: ${{ inputs.mode }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ONLY: ${{ inputs.only }}
        INPUT_ENABLE: ${{ inputs.enable }}
        INPUT_SKIP: ${{ inputs.skip }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_REPO: ${{ inputs.repo }}
        INPUT_DRY_RUN: ${{ inputs.dry-run }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_BRANCH: ${{ inputs.branch }}
        INPUT_TITLE: ${{ inputs.title }}
        INPUT_LABELS: ${{ inputs.labels }}
        INPUT_DRAFT: ${{ inputs.draft }}
        INPUT_TEST_COMMAND: ${{ inputs.test-command }}
        INPUT_PR: ${{ inputs.pr }}
        INPUT_MAX_SUGGESTIONS: ${{ inputs.max-suggestions }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
