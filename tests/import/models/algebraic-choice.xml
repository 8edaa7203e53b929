<!-- The rule could decide either, and leaves the boundary species alone. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfCompartments>
      <compartment id="c" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="outer" compartment="c" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false"/>
      <species id="inner" compartment="c" initialConcentration="2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfRules>
      <algebraicRule>
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><minus/><ci>outer</ci><ci>inner</ci></apply>
        </math>
      </algebraicRule>
    </listOfRules>
  </model>
</sbml>
