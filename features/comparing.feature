Feature: Changes and snapshots
  For a codemod, say what changed. For large output, keep a copy beside the features.

  Background:
    Given the working directory is temporary
    And there are these files in "site":
      """
      - index.html: <p>Built at 12:30</p>
      - about.html: <h1>About</h1>
      """

  Scenario: What a program changed
    Given I remember the files in "site"
    When I successfully run `node -e "fs.renameSync('site/index.html', 'site/home.html')"`
    Then only these files should have changed:
      | removed | index.html |
      | added   | home.html  |

  Scenario: A dry run changes nothing
    Given I remember the files
    When I successfully run `node -p "fs.readdirSync('site')"`
    Then no files should have changed

  Scenario: Two directories are the same
    When I copy "site" to "mirror"
    Then directory "mirror" should be the same as "site"

  Scenario: A snapshot, with a mask over what changes each time
    CUCUMBER_FS_UPDATE=1 writes the snapshot.

    Given I mask "<regexp:\d\d:\d\d/>" as "TIME"
    Then directory "site" should match the snapshot "features/snapshots/site"
