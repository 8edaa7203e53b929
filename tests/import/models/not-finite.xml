<!-- Constants may be infinite or NaN. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfParameters>
      <parameter id="high" value="INF" constant="true"/>
      <parameter id="none" value="NaN" constant="true"/>
      <parameter id="low" constant="true"/>
      <parameter id="y" value="0" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="low">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><ci>high</ci></apply>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <rateRule variable="y">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <piecewise><piece><cn>1</cn><apply><lt/><ci>y</ci><ci>high</ci></apply></piece><otherwise><ci>none</ci></otherwise></piecewise>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
