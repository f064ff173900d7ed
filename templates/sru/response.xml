{% load l10n %}{% localize off %}<?xml version="1.0" encoding="UTF-8"?>{% if is_soap %}
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>{% endif %}
<srw:{{ operation }}Response xmlns:srw="http://www.loc.gov/zing/srw/">
<srw:version>{{ version }}</srw:version>{% if operation == "searchRetrieve" %}
<srw:numberOfRecords>{{ count|default:0 }}</srw:numberOfRecords>{% if results %}
<srw:records>{% endif %}{% endif %}{% for result in results %}
<srw:record>
<srw:recordSchema>{{ result.schema }}</srw:recordSchema>
<srw:recordPacking>{{ packing }}</srw:recordPacking>
<srw:recordData>{% if packing == "string" %}{{ result.xml|force_escape }}{% else %}{{ result.xml|safe }}{% endif %}</srw:recordData>{% if result.position %}
<srw:recordPosition>{{ result.position }}</srw:recordPosition>{% endif %}
</srw:record>{% endfor %}{% if operation == "searchRetrieve" and results %}
</srw:records>{% endif %}{% if next_position %}
<srw:nextRecordPosition>{{ next_position }}</srw:nextRecordPosition>{% endif %}{% if diagnostic %}
<srw:diagnostics>{% include "sru/diagnostic.xml" %}</srw:diagnostics>{% endif %}
</srw:{{ operation }}Response>{% if is_soap %}
</soap:Body></soap:Envelope>{% endif %}{% endlocalize %}
