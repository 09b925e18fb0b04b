@traced
Feature: esbuild's own binary, which is written in Go

  Scenario: It reads only what is imported, and writes only its outdir
    Given the platform is Linux
    And the working directory is temporary
    And there are these files:
      """
      - .env: TOKEN=secret
      - src:
          - main.js: import './used.js'
          - used.js: console.log('used')
          - drafts/unused.js: console.log('unused')
      """
    And commands are traced
    When I successfully run `esbuild src/main.js --bundle --outdir=dist`
    Then file "src/main.js" should have been read
    And file "src/used.js" should have been read
    And file "src/drafts/**" should not have been read
    And file ".env" should not have been read
    And file "dist/main.js" should have been written
    And nothing should have been written outside "dist"
