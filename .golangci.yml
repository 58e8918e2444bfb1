version: "2"
run:
  build-tags: [fleet]
  allow-serial-runners: true
linters:
  default: standard
  enable: [bodyclose, errorlint, nolintlint, revive, rowserrcheck, unconvert, usestdlibvars, wastedassign]
  settings:
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,testing.TB" }]
        - name: error-naming
        - name: indent-error-flow
        - name: var-naming
  exclusions:
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
