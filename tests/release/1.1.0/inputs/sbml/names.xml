<!-- Ids that a config reserves, or could mistake; and titles that must stay text. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model name="one&#10;@include &quot;other.cfg&quot;">
    <listOfFunctionDefinitions>
      <functionDefinition id="exp">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <lambda><bvar><ci>t</ci></bvar><apply><times/><cn>2</cn><ci>t</ci></apply></lambda>
        </math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfCompartments>
      <compartment id="c" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="t" compartment="c" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" name="&quot;; t_end = 5; #&#10;x\"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="t_" value="2" constant="false"/>
      <parameter id="_a" value="3" constant="false"/>
      <parameter id="pi" value="4" constant="false"/>
      <parameter id="gamma" value="5" constant="false"/>
      <parameter id="TRUE" value="6" constant="false"/>
      <parameter id="sum" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="sum">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><plus/><apply><ci>exp</ci><apply><plus/><apply><plus/><apply><plus/><apply><plus/><apply><plus/><ci>t</ci><ci>t_</ci></apply><ci>_a</ci></apply><ci>pi</ci></apply><ci>gamma</ci></apply><ci>TRUE</ci></apply></apply><apply><exp/><cn>0</cn></apply></apply>
        </math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
