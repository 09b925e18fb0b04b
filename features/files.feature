Feature: Files and directories
  Steps work in a temporary directory, in the project, or in memory. Whatever they change is undone.

  Scenario: Create a file, and check it
    Given the working directory is temporary
    And there is a file "docs/hello.txt" with content:
      """
      Hello at 12:30
      """
    Then there should be a directory "docs"
    And file "docs/hello.txt" should contain "at <regexp:\d\d:\d\d/>"
    And there should be no file "hello.txt"

  Scenario: Memory and the disk are apart
    Given the working directory is temporary
    And there is a file "notes.txt" in "mem" fs
    Then there should be a file "notes.txt" in "mem" fs
    And there should be no file "notes.txt"

  Scenario: Memory can fail on request
    Given writing "*.json" in "mem" fs fails with ENOSPC
    When the program tries to save "state.json" to memory
    Then file "error.log" in "mem" fs should contain "ENOSPC"
