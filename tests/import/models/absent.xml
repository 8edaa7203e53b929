<!-- In Level 3 Version 2 any formula may be absent. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfFunctionDefinitions>
      <functionDefinition id="f"/>
    </listOfFunctionDefinitions>
    <listOfCompartments>
      <compartment id="c" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="c" initialConcentration="2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="p" value="3" constant="false"/>
      <parameter id="q" value="4" constant="false"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="p"/>
    </listOfInitialAssignments>
    <listOfRules>
      <assignmentRule variable="p"/>
      <rateRule variable="q"/>
      <algebraicRule/>
    </listOfRules>
    <listOfReactions>
      <reaction id="R" reversible="false">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw/>
      </reaction>
    </listOfReactions>
    <listOfEvents>
      <event id="never" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true"/>
        <listOfEventAssignments>
          <eventAssignment variable="p">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>9</cn>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="idle" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="q"/>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
