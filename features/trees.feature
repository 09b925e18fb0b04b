Feature: Trees
  One notation creates files and checks them. A name alone says nothing of the content.

  Background:
    Given the working directory is temporary
    And there are these files in "site":
      """
      - index.html: <h1>Home</h1>
      - assets:
          - main.3f2b8c1e.js: start()
          - main.3f2b8c1e.js.map
      """

  Scenario: Exactly these
    Then there should be only these files in "site":
      """
      - index.html
      - assets:
          - main.<regexp:[0-9a-f]{8}/>.js: start()
          - main.<regexp:[0-9a-f]{8}/>.js.map
      """

  Scenario: At least these
    Then there should be these files in "site":
      """
      - index.html: <h1>Home</h1>
      - assets/
      """

  Scenario: Exactly these, but for what is ignored
    Given I ignore files matching "*.map"
    Then there should be only these files in "site":
      """
      - index.html
      - assets/main.<regexp:\w+/>.js
      """

  Scenario: Permissions and links
    Memory has both on every system.

    Given there is a file "run.sh" in "mem" fs
    And there is a symlink "latest" in "mem" fs to "run.sh"
    When I change "run.sh" permission in "mem" fs to 0755
    Then there should be only these files in "mem" fs:
      """
      - run.sh 'perm:"0755"'
      - latest 'link:"run.sh"'
      """
