# A water pump, built at benches: there is one press, and only two people may run the leak test.
format: 1
code: pump
name: Water pump
whole_steps: true
subassemblies:
  - code: rotor
    name: Rotor
    feeds: pump
    start: [0, 0]
    end: [6, 0]
    steps:
      - {name: Clean the shaft, seconds: 14, text: Wipe both bearing seats with a dry cloth.}
      - {name: Fit the circlips, seconds: 16, text: One in each groove. The sharp edge faces out.}
      - name: Press the bearings
        seconds: 44
        station: true
        text: Press on the inner ring only, until it meets the circlip.
      - {name: Fit the impeller, seconds: 18, text: Tighten the nut to 12 Nm.}
  - code: housing
    name: Housing
    feeds: pump
    start: [0, 3]
    end: [6, 3]
    steps:
      - {name: Fit the seal, seconds: 20, text: Wet it first. Do not touch its face.}
      - {name: Fit the ports, seconds: 36, text: The inlet is the wider one.}
  - code: pump
    name: Final assembly
    feeds: null
    start: [7, 1.5]
    end: [14, 1.5]
    steps:
      - {name: Join rotor and housing, seconds: 34, text: Turn the shaft. It must run freely.}
      - {name: Close the cover, seconds: 16, text: "Tighten six screws, crosswise."}
      - name: Run the leak test
        seconds: 32
        station: true
        skill: leak test
        text: Hold 4 bar. The needle must not move.
      - {name: Pack, seconds: 10}
route: [rotor, housing, pump]
workers:
  - {code: p1, name: Kim (trainee), speed: 0.6}
  - {code: p2, name: Luis, speed: 1}
  - {code: p3, name: Noor, speed: 1.1, skills: [leak test]}
  - {code: p4, name: Tess, speed: 1.3, skills: [leak test]}
