Feature: Filesystems
  A step works on the disk, unless it names another filesystem. "mem" is always there, and starts empty.

  Scenario: Memory and the disk are apart
    Given the working directory is temporary
    And there is a file "notes.txt" in "mem" fs
    Then there should be no file "notes.txt"
    When I copy "notes.txt" in "mem" fs to "notes.txt"
    Then there should be a file "notes.txt"

  Scenario: What the code under test wrote
    When the program saves "state.json" to memory
    Then file "state.json" in "mem" fs should have been written
    And file "state.json" in "mem" fs should not have been read

  Scenario: A full disk, on request
    Given writing "*.json" in "mem" fs fails with ENOSPC
    When the program saves "state.json" to memory
    Then file "error.log" in "mem" fs should contain "ENOSPC"
