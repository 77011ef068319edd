"""Tables as people save them: sheets of steps, bills of materials and rosters."""
