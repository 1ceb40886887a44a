rules:
  unpinned-uses:
    config:
      # GitHub's own actions may follow their major version. Any other must be named by its commit.
      policies:
        actions/*: ref-pin
