# Four levels deep, on a floor of 30 by 12 metres. With no route given, a short one is chosen.
format: 1
code: e-bike
name: City e-bike
subassemblies:
  - code: motor
    name: Hub motor
    feeds: rear-wheel
    start: [0, 0]
    end: [4, 0]
    steps:
      - {name: Fit freewheel, seconds: 45}
      - {name: Bolt on brake disc, seconds: 60, text: "Six bolts in a star pattern, 6 Nm."}
  - code: rear-wheel
    name: Rear wheel
    feeds: chassis
    start: [5, 0]
    end: [11, 0]
    steps:
      - name: Lace spokes
        seconds: 210
        components: [{code: SP-232, name: Spoke 232 mm, quantity: 36}]
      - {name: True the rim, seconds: 120}
      - {name: Fit tyre, seconds: 70}
  - code: front-wheel
    name: Front wheel
    feeds: chassis
    start: [5, 4]
    end: [11, 4]
    steps:
      - {name: Bolt on brake disc, seconds: 60}
      - {name: Fit tyre, seconds: 70}
  - code: frame
    name: Frame
    feeds: chassis
    start: [2, 8]
    end: [11, 8]
    steps:
      - {name: Press in headset, seconds: 55}
      - {name: Pull cables through, seconds: 140}
      - {name: Fit fork, seconds: 65}
  - code: chassis
    name: Rolling chassis
    feeds: final
    start: [13, 4]
    end: [20, 4]
    steps:
      - {name: Mount wheels, seconds: 90}
      - {name: Fit cranks and chain, seconds: 130}
      - {name: Fit mudguards, seconds: 85}
  - code: lever
    name: Brake lever
    feeds: cockpit
    quantity: 2
    start: [12, 12]
    end: [14, 12]
    steps:
      - {name: Fit cut-off switch, seconds: 25}
  - code: cockpit
    name: Handlebar
    feeds: final
    start: [15, 12]
    end: [20, 12]
    steps:
      - {name: Fit levers and display, seconds: 80}
      - {name: Fit grips and bell, seconds: 40}
  - code: final
    name: Final assembly
    start: [22, 6]
    end: [30, 6]
    steps:
      - {name: Mount handlebar, seconds: 75}
      - {name: Connect and bleed brakes, seconds: 150}
      - {name: Fit battery and saddle, seconds: 50}
      - {name: Test on rollers, seconds: 110}
distances: {cockpit: {motor: 38}}  # the aisle goes round the battery store
walk_speed: 1.2
keep_spares: 1
workers:
  - {code: w1, speed: 0.8}
  - {code: w2, speed: 0.95}
  - {code: w3, speed: 1.1}
  - {code: w4, speed: 1.25}
