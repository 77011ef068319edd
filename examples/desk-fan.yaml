# A Y: the motor head and the stand are built apart and meet in final assembly.
format: 1
code: fan
name: Desk fan
subassemblies:
  - code: head
    name: Motor head
    feeds: final
    steps:
      - {name: Seat motor in housing, seconds: 18, components: [MT-35, HS-12]}
      - {name: Fit swivel gear, seconds: 22, text: One dot of grease on the worm.}
      - {name: Crimp capacitor leads, seconds: 20, text: Tug each lead after crimping.}
      - {name: Close housing, seconds: 14}
  - code: stand
    name: Stand
    feeds: final
    steps:
      - {name: Bolt weight into base, seconds: 16}
      - {name: Fit speed switch, seconds: 21}
      - {name: Thread mains cord, seconds: 19, text: Clamp the sheath and not the wires.}
  - code: final
    name: Final assembly
    steps:
      - {name: Join head and stand, seconds: 26}
      - {name: Fit blade and guards, seconds: 30, text: The blade nut has a left-hand thread.}
      - {name: Test all three speeds, seconds: 24}
workers:
  - {code: w1, speed: 0.85}
  - {code: w2, speed: 1}
  - {code: w3, speed: 1.2}
