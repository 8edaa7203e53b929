<!-- Level 2 has defaults, and formulas for stoichiometry. -->
<sbml xmlns="http://www.sbml.org/sbml/level2" level="2" version="1">
  <model>
    <notes><p xmlns="http://www.w3.org/1999/xhtml">Notes are <b>left out</b> &amp; lost.</p></notes>
    <listOfCompartments>
      <compartment id="c" size="1"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialAmount="0"/>
      <species id="B" compartment="c" initialAmount="0"/>
    </listOfSpecies>
    <listOfParameters/>
    <listOfReactions>
      <reaction id="R">
        <listOfProducts>
          <speciesReference species="A"/>
          <speciesReference species="B">
            <stoichiometryMath>
              <math xmlns="http://www.w3.org/1998/Math/MathML"><ci>A</ci></math>
            </stoichiometryMath>
          </speciesReference>
        </listOfProducts>
        <kineticLaw>
          <m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:cn>4</m:cn></m:math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
