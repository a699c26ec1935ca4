// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchPost} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {FeeMetadata} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {PostRequest} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {HostPayments} from "./HostPayments.sol";
import {IIsmpDispatcher} from "./IIsmpDispatcher.sol";

/// What every version of the host does with messages.
abstract contract HostMessages is HostPayments, IIsmpDispatcher {
    event RequestFunded(bytes32 indexed commitment, uint256 newFee);
    event PostRequestHandled(bytes32 indexed commitment, address relayer);
    event GetRequestHandled(bytes32 indexed commitment, address relayer);
    event PostRequestTimeoutHandled(bytes32 indexed commitment, string dest);
    event GetRequestTimeoutHandled(bytes32 indexed commitment, string dest);

    error UnknownRequest();

    /// Makes the caller's request, and logs it.
    function _announce(DispatchPost memory post, uint256 nonce, uint64 deadline)
        internal
        returns (PostRequest memory r)
    {
        r = PostRequest(host(), post.dest, uint64(nonce), abi.encodePacked(msg.sender), post.to, deadline, post.body);
        emit PostRequestEvent(string(r.source), string(r.dest), msg.sender, r.to, nonce, deadline, r.body, post.fee);
    }

    function _fundRequest(FeeMetadata storage metadata, bytes32 commitment, uint256 amount) internal {
        if (metadata.sender == address(0)) revert UnknownRequest();
        emit RequestFunded(commitment, _fund(metadata, amount));
    }

    function _timeOut(
        mapping(bytes32 => FeeMetadata) storage commitments,
        bytes32 commitment,
        FeeMetadata memory metadata,
        address app,
        bytes memory callback
    ) internal returns (bool handled) {
        delete commitments[commitment];
        handled = LowLevelCall.callNoReturn(app, callback);
        if (handled) _pay(metadata.sender, metadata.fee);
        else commitments[commitment] = metadata;
    }
}
