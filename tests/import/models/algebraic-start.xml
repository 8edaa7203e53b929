<!-- An initial value needs what an algebraic rule decides. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfCompartments>
      <compartment id="c" size="1" constant="false"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="p" constant="true"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="p">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci>c</ci>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <algebraicRule>
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><cn>8</cn><apply><divide/><apply><times/><cn>2</cn><ci>c</ci></apply><apply><plus/><cn>1</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply></apply></apply>
        </math>
      </algebraicRule>
    </listOfRules>
  </model>
</sbml>
