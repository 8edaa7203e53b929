<?xml version="1.0" encoding="ISO-8859-1"?>
<!-- Level 1 has names for ids, formulas as text, and a volume of 1 unless it says otherwise.
     Pi is a name here, and pi the number. -->
<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="2">
  <model name="old">
    <listOfCompartments>
      <compartment name="c"/>
    </listOfCompartments>
    <listOfSpecies>
      <species name="A" compartment="c" initialAmount="0"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter name="p" value="0"/>
    </listOfParameters>
    <listOfRules>
      <parameterRule name="p" type="rate" formula="log(exp(2)) * sin(pi/2) * sqr(3)"/>
    </listOfRules>
    <listOfReactions>
      <reaction name="R">
        <listOfProducts>
          <speciesReference species="A" stoichiometry="3" denominator="2"/>
        </listOfProducts>
        <kineticLaw formula="Pi">
          <listOfParameters>
            <parameter name="Pi" value="4"/>
          </listOfParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
