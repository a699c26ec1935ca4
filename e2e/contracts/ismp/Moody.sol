// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// Counts every callback, and misbehaves on request.
abstract contract Moody {
    enum Mood {
        Fine,
        Reverts,
        Costly,
        Answers,
        /// Passes in a simulation from the host, and fails in a transaction.
        Treacherous
    }

    address internal immutable _host;

    Mood public mood;
    mapping(bytes32 commitment => uint256) public deliveries;
    mapping(bytes32 commitment => uint256) public timeouts;
    mapping(uint256 => uint256) private _ballast;

    event Called(string callback, bytes32 commitment);

    constructor(address host_) {
        _host = host_;
    }

    function setMood(Mood mood_) external {
        mood = mood_;
    }

    function _note(mapping(bytes32 => uint256) storage counts, string memory callback, bytes32 commitment) internal {
        require(mood != Mood.Reverts, "not now");
        // The origin is what tells a simulation from a transaction.
        // solhint-disable-next-line avoid-tx-origin
        require(mood != Mood.Treacherous || tx.origin == _host, "only in dreams");
        for (uint256 i = 0; mood == Mood.Costly && i < 150; ++i) _ballast[uint256(commitment) ^ i] = 1;
        ++counts[commitment];
        emit Called(callback, commitment);
    }
}
