<?xml version="1.0"?>
<modeling>
<parameters><i name="NSW">5</i><i name="PSTRESS">1</i></parameters>
<atominfo><array name="atoms"><set><rc><c>Fe</c><c>1</c></rc></set></array>
<array name="atomtypes"><set><rc><c>1</c><c>Fe</c><c>55.8</c><c>8</c></rc></set></array></atominfo>
<calculation><scstep><energy><i name="e_fr_energy">-8.3</i><i name="e_0_energy">-8.2</i></energy></scstep>
<structure><varray name="basis"><v>3 0 0</v><v>0 3 0</v><v>0 0 3</v></varray><varray name="positions"><v>0 0 0</v></varray></structure>
<varray name="stress"><v>1 0 0</v><v>0 1 0</v><v>0 0 1</v></varray>
<energy><i name="e_fr_energy">-8.3</i></energy>
<dynmat><i name="unit">THz^2</i><v name="eigenvalues">-1 -2 3</v></dynmat></calculation>
</modeling>
