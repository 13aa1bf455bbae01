version: 2
updates:
  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
    # The actions that upload and those that download must move together.
    groups:
      actions:
        patterns: ["*"]
