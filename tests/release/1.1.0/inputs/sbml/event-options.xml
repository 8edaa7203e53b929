<!-- Delays, both times for values, a trigger that does not persist, and one true at the start. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfParameters>
      <parameter id="early" value="0" constant="false"/>
      <parameter id="late" value="0" constant="false"/>
      <parameter id="dropped" value="0" constant="false"/>
      <parameter id="first" value="0" constant="false"/>
      <parameter id="unfired" value="0" constant="false"/>
    </listOfParameters>
    <listOfEvents>
      <event id="a" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.25</cn></apply>
          </math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn>0.5</cn>
          </math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="early">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="b" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.25</cn></apply>
          </math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn>0.5</cn>
          </math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="late">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="c" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="false">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><lt/><cn>0.25</cn><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply>
          </math>
        </trigger>
        <delay>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn>0.5</cn>
          </math>
        </delay>
        <listOfEventAssignments>
          <eventAssignment variable="dropped">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>1</cn>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="d" useValuesFromTriggerTime="true">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <true/>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="first">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>1</cn>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="e" useValuesFromTriggerTime="true">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <true/>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="unfired">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>1</cn>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
