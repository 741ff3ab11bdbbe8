<?xml version="1.0"?>
<ParameterHandler>
<Goal><Max_20levels><value>4</value></Max_20levels>
<Targets>drag</Targets></Goal>
</ParameterHandler>
