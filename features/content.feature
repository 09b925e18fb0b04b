Feature: Checking content
  Text is compared exactly. A placeholder stands for the part that differs from run to run.

  Background:
    Given the working directory is temporary

  Scenario: The whole text, or a part
    Given there is a file "build.log" with content:
      """
      Started at 12:30
      Wrote 3 files
      """
    Then there should be a file "build.log" with content:
      """
      Started at <regexp:\d\d:\d\d/>
      Wrote 3 files
      """
    And file "build.log" should contain "3 files"
    And file "build.log" should not contain "Error"

  Scenario: A placeholder in a path stands for exactly one entry
    Given there is a file "dist/main.3f2b8c1e.js" with content "start()"
    Then file "dist/main.<regexp:[0-9a-f]{8}/>.js" should contain "start()"

  Scenario: Data is compared as data
    The order of keys and the layout do not count. With "containing", other keys may be there.

    Given there is a file "package.json" with content:
      """
      { "version": "1.4.0", "name": "demo", "scripts": { "test": "cucumber-js" } }
      """
    Then there should be a file "package.json" with JSON containing:
      """
      {
        "name": "demo",
        "version": "1.<regexp:\d+\.\d+/>",
        "private": "<absent/>"
      }
      """

  Scenario: Line endings count, until the scenario says that they do not
    Given there is a file "notes.txt" with content "one\r\ntwo"
    And I ignore line endings
    Then there should be a file "notes.txt" with content:
      """
      one
      two
      """
