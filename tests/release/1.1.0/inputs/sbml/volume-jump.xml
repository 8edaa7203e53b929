<!-- A jump keeps amounts, and a concentration that is set with it is set in the old volume. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfCompartments>
      <compartment id="c" size="2" constant="false"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="kept" compartment="c" initialConcentration="6" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="set" compartment="c" initialConcentration="6" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="ruled" compartment="c" initialConcentration="6" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfRules>
      <rateRule variable="ruled">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <cn>0</cn>
        </math>
      </rateRule>
    </listOfRules>
    <listOfEvents>
      <event id="swell" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="c">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>4</cn>
            </math>
          </eventAssignment>
          <eventAssignment variable="set">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>10</cn>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
