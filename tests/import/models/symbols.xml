<!-- Reactions and species references are symbols, and local parameters hide global ones. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfCompartments>
      <compartment id="c" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="c" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="100" constant="true"/>
      <parameter id="seen" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="seen">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><plus/><apply><plus/><ci>first</ci><ci>n</ci></apply><ci>k</ci></apply>
        </math>
      </assignmentRule>
      <rateRule variable="n">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <cn>2</cn>
        </math>
      </rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="first" reversible="false">
        <listOfProducts>
          <speciesReference id="n" species="A" stoichiometry="1" constant="false"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci>k</ci>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="3"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="second" reversible="false">
        <listOfProducts>
          <speciesReference species="B" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci>own</ci>
          </math>
          <listOfLocalParameters>
            <localParameter id="own" value="5"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
