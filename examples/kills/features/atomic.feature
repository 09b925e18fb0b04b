Feature: A command that saves with write-file-atomic

  Background:
    Given the working directory is temporary
    And there is a file "config.json" with content "{}"

  Scenario: Its file survives every kill
    Then wherever `node $TEST_DIR/fixtures/cfg.mjs b 2` is killed, file "config.json" should be as before or after
    And there should be a file "config.json" with JSON content:
      """
      { "b": "2" }
      """

  Scenario: It reports a full disk, and leaves no litter
    Then wherever `node $TEST_DIR/fixtures/cfg.mjs b 2` meets ENOSPC, the stderr should contain "ENOSPC"
    And wherever `node $TEST_DIR/fixtures/cfg.mjs b 3` meets ENOSPC, there should be only these files:
      """
      - config.json: '{"b":"2"}'
      """
