<!-- They see rules, reaction rates, rateOf and the time, at the start. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfCompartments>
      <compartment id="c" size="2" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="3" constant="true"/>
      <parameter id="twice" constant="true"/>
      <parameter id="ruled" constant="false"/>
      <parameter id="from_rule" constant="true"/>
      <parameter id="from_rate" constant="true"/>
      <parameter id="from_slope" constant="true"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="twice">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><times/><cn>2</cn><ci>k</ci></apply>
        </math>
      </initialAssignment>
      <initialAssignment symbol="A">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci>twice</ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="from_rule">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci>ruled</ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="from_rate">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <ci>R</ci>
        </math>
      </initialAssignment>
      <initialAssignment symbol="from_slope">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/rateOf">rateOf</csymbol><ci>A</ci></apply>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="ruled">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><plus/><apply><plus/><ci>A</ci><cn>1</cn></apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol></apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="R" reversible="false">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>k</ci><ci>A</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
