Feature: A tool that takes an fs

  Background:
    Given the working directory is temporary
    And there is a file "main.js" with content:
      """
      console.log("hello");
      """

  Scenario: webpack writes to memory, and not to the disk
    When webpack builds into memory
    Then there should be only these files in "mem" fs:
      """
      - dist/main.<regexp:[0-9a-f]{8}/>.js
      """
    And every file matching "dist/*.js" in "mem" fs should contain "hello"
    And there should be no directory "dist"

  Scenario: webpack reports a full disk
    Given "mem" fs has 10 B of free space
    Then webpack should stop with ENOSPC
