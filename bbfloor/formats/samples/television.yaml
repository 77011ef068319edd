# A 43-inch television. The chassis and the screen are built apart and meet in final assembly.
format: 1
code: tv
name: Television
subassemblies:
  - code: chassis
    name: Chassis
    feeds: final
    start: [0, 0]
    end: [8, 0]
    steps:
      - name: Load back plate
        seconds: 12
        text: Lay the plate on the fixture, studs up. Clip on your wrist strap.
        components: [{code: PL-430, name: Back plate}]
      - name: Fit power board
        seconds: 24
        text: Insulating sheet first, then the board. Four screws, 0.6 Nm.
        components:
          - {code: IN-012, name: Insulating sheet}
          - {code: PB-120, name: Power board}
          - {code: M3x6, name: Screw M3 x 6, quantity: 4}
      - name: Fit main board
        seconds: 26
        text: Hold it by the edges, ports to the right. Four screws, 0.6 Nm.
        components:
          - {code: MB-431, name: Main board}
          - {code: M3x6, name: Screw M3 x 6, quantity: 4}
      - name: Fit speakers
        seconds: 16
        text: Press both onto their rubber mounts, cones facing down.
        components: [{code: SP-010, name: Speaker, quantity: 2}]
      - name: Route harness
        seconds: 18
        text: Push each plug until it clicks. Tuck the wires under all three clips.
        components: [{code: WH-207, name: Wiring harness}]
  - code: screen
    name: Screen
    feeds: final
    start: [0, 4]
    end: [8, 4]
    steps:
      - name: Fit backlight
        seconds: 22
        text: Snap three strips into the tray, arrows towards the connector.
        components:
          - {code: TR-430, name: Backlight tray}
          - {code: LS-008, name: LED strip, quantity: 3}
      - name: Lay diffuser
        seconds: 14
        text: Blow off dust. Matt side up, notch at the top left.
        components: [{code: DF-430, name: Diffuser}]
      - name: Place panel
        seconds: 24
        text: Lift it with both suction cups and lower it flat. Do not press the glass.
        components: [{code: LC-430, name: LCD panel}]
      - name: Clip on bezel
        seconds: 15
        text: Start at the bottom corners and work upwards. No gap may show.
        components: [{code: BZ-430, name: Bezel}]
  - code: final
    name: Final assembly
    start: [10, 2]
    end: [18, 2]
    steps:
      - name: Join screen and chassis
        seconds: 25
        text: Screen face down on the mat, chassis on its pins. Six screws, corners first.
        components: [{code: M4x8, name: Screw M4 x 8, quantity: 6}]
      - name: Connect ribbon cable
        seconds: 12
        text: Blue side up, straight in, then close both latches.
        components: [{code: FC-051, name: Ribbon cable}]
      - name: Close rear cover
        seconds: 22
        text: Check that no wire is pinched. Six screws, 0.8 Nm.
        components:
          - {code: RC-430, name: Rear cover}
          - {code: M4x8, name: Screw M4 x 8, quantity: 6}
      - name: Test picture and sound
        seconds: 28
        text: Run the white, black and colour patterns. Listen for a tone on each side.
      - name: Label and release
        seconds: 12
        text: Stick the rating label beside the ports and slide the set onto the conveyor.
        components: [{code: LB-001, name: Rating label}]
route: [chassis, screen, final]
workers:
  - {code: w1, name: Ana, speed: 0.8}
  - {code: w2, name: Ben, speed: 1.0}
  - {code: w3, name: Mei, speed: 1.3}
keep_spares: 2
