<!-- Amounts stay as the volume grows, unless a rate rule governs the concentration. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfCompartments>
      <compartment id="c" size="1" constant="false"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialConcentration="6" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="fixed" compartment="c" initialConcentration="6" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="true"/>
      <species id="ruled" compartment="c" initialConcentration="6" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="slope" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="c">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <cn>1</cn>
        </math>
      </rateRule>
      <rateRule variable="ruled">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <cn>1</cn>
        </math>
      </rateRule>
      <assignmentRule variable="slope">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/rateOf">rateOf</csymbol><ci>A</ci></apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="R" reversible="false">
        <listOfProducts>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn>2</cn>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
